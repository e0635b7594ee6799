import { outline, type Outline } from '../preprocess/outline.js';
import type { Files } from '../source/files.js';
import { baseName, directoryOf } from '../source/paths.js';
import { startOf } from '../source/source-text.js';
import { textureFunction } from '../tree/builtin-functions.js';
import { typeName } from '../tree/data-types.js';
import type { Expression, Shader } from '../tree/tree.js';
import { visitExpressions } from '../tree/walk.js';
import { findToken, uniforms, type Host, type HostFrame } from './host.js';

const inputs = `precision highp float;
${uniforms('vec3', 'iResolution iChannelResolution[4]')}${uniforms('vec4', 'iMouse iDate')}${uniforms('int', 'iFrame')}\
${uniforms('float', 'iTime iTimeDelta iFrameRate iChannelTime[4] iSampleRate')}layout(location = 0) out vec4 shadertoyColor;
`;
const sample = 'int index = int(gl_FragCoord.y) * int(iResolution.x) + int(gl_FragCoord.x);';
/** By each kind of tab's function. Sound is drawn as a sample for each pixel, and a cube as a panorama. */
const calls: Readonly<Record<string, string>> = {
  mainImage: 'mainImage(shadertoyColor, gl_FragCoord.xy);',
  mainSound: `${sample} shadertoyColor.xy = mainSound(index, float(index) / iSampleRate);`,
  mainCubemap: `vec2 turn = (gl_FragCoord.xy / iResolution.xy - 0.5) * radians(vec2(360, 180));
    vec3 ray = vec3(cos(turn.x), 0, sin(turn.x)) * cos(turn.y) + vec3(0, sin(turn.y), 0);
    mainCubemap(shadertoyColor, gl_FragCoord.xy, vec3(0), ray);`,
};

function mainOf(file: Outline): HostFrame['main'] {
  const entry = findToken(file, /^mainImage$/) ?? findToken(file, /^main(Sound|Cubemap)$/, '(');
  const call = calls[entry?.text ?? 'mainImage'];
  // Sound once took the time alone.
  const takesTime = /\bmainSound\s*\(\s*(in\s+)?float\b/.test(file.source.text);
  return {
    code: `void main() { shadertoyColor = vec4(0.0, 0.0, 0.0, 1.0); ${takesTime ? call.replace('(index, ', '(') : call} }`,
    at: entry ?? startOf(file.source),
  };
}

/** The names from before Shadertoy moved to WebGL2 still stand in saved files. */
const macros = { HW_PERFORMANCE: 1, iGlobalTime: 'iTime', texture2D: 'texture', textureCube: 'texture' };

/** A file's name as a project's name, a tab and an extension. */
const tabs = /^(|.*[ ._-])(image|common|sound|cube(?:map)?(?:[ _-]?a)?|buf(?:fer)?[ _-]?[a-d])((?:\.\w+)*)$/i;

const isCommon = ({ source }: Outline): boolean => /^common$/i.test(tabs.exec(baseName(source.path))?.[2] ?? '');

/** `common.glsl` goes with `image.glsl`, and `sea.common.frag` with `sea.buffer-a.frag` or `sea.frag`. */
function commonOf({ source }: Outline, files: Files): Outline[] {
  const name = baseName(source.path);
  const [, project, , extension = name.replace(/^[^.]*/, '')] = tabs.exec(name) ?? [];
  const starts = project === undefined ? [...'.-_'].map((joint) => name.split('.')[0] + joint) : [project];
  for (const start of starts) {
    for (const rest of ['common', 'Common'].flatMap((tab) => [tab + extension, `${tab}.glsl`])) {
      const found = files.open(directoryOf(source.path) + start + rest, startOf(source));
      if (found) return [outline(found)];
    }
  }
  return [];
}

/** A channel's kind is chosen on the site, so here it follows from what the code looks up in it. */
function channelTypes({ body }: Shader): Map<string, string> {
  const types = new Map<string, string>();
  const parameters = body.flatMap((item) => (item.kind === 'function' ? item.signature.parameters : []));
  const taken = parameters.map(({ type }) => typeName(type)).find((name) => /^sampler(Cube|3D)$/.test(name));
  function typeFor(node: Expression): string | undefined {
    // A call that fits no overload has no type.
    if (node.kind !== 'builtin' || !textureFunction(node.name)) return node.type ? undefined : taken;
    const place = node.operands[1]?.type;
    if (place?.kind !== 'numeric' || place.rows !== 3 || node.name.includes('Proj')) return undefined;
    return place.scalar === 'float' ? 'samplerCube' : 'sampler3D';
  }
  for (const item of body) {
    visitExpressions(item, (node) => {
      for (const operand of node.operands) {
        const type = operand.kind === 'variable' && typeFor(node);
        if (type && types.get(operand.variable.name) !== 'sampler3D') types.set(operand.variable.name, type);
      }
    });
  }
  return types;
}

export const shadertoy: Host = {
  name: 'shadertoy',
  recognizes: (file) =>
    !!(findToken(file, /^(void|define)$/, 'mainImage') ?? findToken(file, /^main(Sound|Cubemap)$/, '(')) ||
    (isCommon(file) && !!findToken(file, /^i(Resolution|Time|Frame|Mouse|Date|Channel)/)),
  stages: (_, named) => [named ?? 'fragment'],

  frame(file, stage, files) {
    const needsMain = stage === 'fragment' && !isCommon(file);
    const preludes = isCommon(file) ? [] : commonOf(file, files);
    const frameWith = (types?: ReadonlyMap<string, string>): HostFrame => ({
      version: { version: 300, es: true },
      macros,
      declarations: [0, 1, 2, 3].reduce(
        (code, index) => code + uniforms(types?.get(`iChannel${index}`) ?? 'sampler2D', `iChannel${index}`),
        inputs,
      ),
      preludes,
      main: needsMain ? mainOf(file) : undefined,
      refine: (draft) => frameWith(channelTypes(draft)),
    });
    return frameWith();
  },
};
