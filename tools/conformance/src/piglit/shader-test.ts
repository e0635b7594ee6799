import type { SourceFile, Stage } from '@biprism/shader';
import type { Script } from '../script.js';
import { type ActiveUniform, parseCommands } from './commands.js';
import { fixedFragmentStage, fixedVertexStage, usageOf } from './fixed-function.js';
import { Inexpressible } from './inexpressible.js';
import { parseVertexData } from './vertex-data.js';

export interface ShaderTest {
  readonly files: readonly (SourceFile & { readonly source: string })[];
  /** As it follows `#version`. */
  readonly version: string;
  readonly extensions: readonly string[];
  readonly expectsLinkError: boolean;
  readonly activeUniforms: readonly ActiveUniform[];
  readonly script: Script;
}

interface Section {
  readonly name: string;
  readonly firstLine: number;
  readonly lines: string[];
}

const stages: Readonly<Record<string, [Stage, string]>> = {
  'vertex shader': ['vertex', 'vert'],
  'vertex shader passthrough': ['vertex', 'vert'],
  'geometry shader': ['geometry', 'geom'],
  'fragment shader': ['fragment', 'frag'],
};

function splitSections(lines: readonly string[]): Section[] {
  const sections: Section[] = [];
  lines.forEach((line, index) => {
    const name = /^\[(.*?)\]/.exec(line)?.[1];
    if (name) sections.push({ name, firstLine: index + 2, lines: [] });
    else sections.at(-1)?.lines.push(line);
  });
  return sections;
}

// A required limit is not looked up: the test runs, and is refused if it is too large.
function parseRequirements(lines: readonly string[]): Pick<ShaderTest, 'version' | 'extensions'> & { size: number[] } {
  const text = lines.map((line) => line.replace(/#.*/, '').trim()).join('\n');
  if (/^SSO\s+ENABLED/m.test(text)) throw new Inexpressible('separate shader objects');
  const glsl = /^GLSL\s*(ES)?\s*>=\s*(\d)\.(\d\d)/m.exec(text);
  if (!glsl) throw new Inexpressible('[require] names no GLSL version');
  return {
    version: `${glsl[2]}${glsl[3]}${glsl[1] && glsl[2] !== '1' ? ' es' : ''}`,
    extensions: text.match(/^GL_\w+$/gm) ?? [],
    size: /^SIZE\s+(\d+)\s+(\d+)/m.exec(text)?.slice(1).map(Number) ?? [250, 250],
  };
}

function passthrough(version: string): string {
  const qualifier = parseInt(version) < 130 ? 'attribute' : 'in';
  return `#version ${version}\n${qualifier} vec4 piglit_vertex;\nvoid main() { gl_Position = piglit_vertex; }\n`;
}

/** Reads a .shader_test file. Throws `Inexpressible` rather than leave out any part of it. */
export function parseShaderTest(text: string): ShaderTest {
  const lines = text.replace(/^\uFEFF/, '').split(/\r?\n/);
  const sections = splitSections(lines);
  const unknown = sections.find(({ name }) => !stages[name] && !['require', 'vertex data', 'test'].includes(name));
  if (unknown) throw new Inexpressible(`[${unknown.name}]`);
  const find = (wanted: string): Section | undefined => sections.find(({ name }) => name === wanted);
  const { version, extensions, size } = parseRequirements(find('require')?.lines ?? []);
  const [width, height] = size;

  // shader_runner looks for a version from the start of a shader to the end of the whole file.
  const lastVersionLine = lines.findLastIndex((line) => line.includes('#version ')) + 1;
  const files = sections
    .filter(({ name }) => stages[name])
    .map((section, index) => {
      const [stage, extension] = stages[section.name];
      const prefix = lastVersionLine < section.firstLine ? `#version ${version}\n` : '';
      const own = `${prefix}${section.lines.join('\n')}\n`;
      const source = section.name.endsWith('passthrough') ? passthrough(version) : own;
      return { path: `shader${index}.${extension}`, stage, source };
    });

  const desktop = !version.endsWith('es') && version !== '100';
  const has = (wanted: Stage): boolean => files.some(({ stage }) => stage === wanted);
  if (desktop && !has('fragment'))
    files.push({ path: 'fixed-function.frag', stage: 'fragment', source: fixedFragmentStage });

  const test = find('test');
  const setting = { width, height, usage: usageOf(files) };
  const { commands, activeUniforms, expectsLinkError } = parseCommands(
    test?.lines ?? [],
    test?.firstLine ?? 0,
    setting,
  );
  const drawsPart = commands.some(
    (one) => one.kind === 'arrays' || (one.kind === 'rect' && `${one.box}` !== '-1,-1,2,2'),
  );
  const readsVaryings = files.some(({ source }) => /\bgl_(Color|SecondaryColor|TexCoord)\b/.test(source));
  if (desktop && !has('vertex') && !has('geometry') && (drawsPart || readsVaryings))
    files.push({ path: 'fixed-function.vert', stage: 'vertex', source: fixedVertexStage });
  const coversWindow = !has('vertex');
  if (coversWindow && drawsPart) throw new Inexpressible('fixed-function vertex processing');
  const data = find('vertex data');
  const script = {
    width,
    height,
    coversWindow,
    commands,
    vertexData: data && parseVertexData(data.lines),
  };
  return { files, version, extensions, expectsLinkError, activeUniforms, script };
}
