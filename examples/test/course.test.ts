import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { createCompiler } from '@biprism/shader';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { followImports, isShader, readLibrary, readSources } from '../plugin/sources.js';
import contents from '../src/course/contents.json' with { type: 'json' };
import { paintDifference } from '../src/gallery/difference.js';
import type { Sources } from '../src/gallery/example.js';

const src = join(import.meta.dirname, '../src');
const ids = Object.values(contents).flat();
const build = { addWatchFile: () => undefined };

test('every example has a thumbnail, as `npm run thumbnails -w examples` draws them', () => {
  expect(readdirSync(join(src, '../thumbnails')).sort()).toEqual(ids.map((id) => `${id}.webp`).sort());
});

test.each(ids)('the page of %s has all the GLSL that it takes to compile its programs again', async (id) => {
  const { files, programs }: Sources = await readSources(build, src, id);
  const own = readdirSync(join(src, 'course', id)).filter((name) => isShader(name) || name.endsWith('.ts'));
  expect(files.map(({ path }) => path)).toEqual(expect.arrayContaining(own.map((name) => `course/${id}/${name}`)));

  const readFile = (wanted: string) => files.find(({ path }) => path === wanted)?.text;
  const compiler = await createCompiler({ host: { readFile } });
  for (const { inputs, dependencies, output } of programs) {
    expect(compiler.compile(inputs)).toMatchObject({ diagnostics: [], dependencies, program: output });
  }
});

test('an edit may include the full lighting, whose parts lie in a folder of their own', async () => {
  const resolve = () => ({ id: join(src, '../../packages/scene/glsl/lights.glsl') });
  const files: Record<string, string> = await readLibrary({ ...build, resolve }, src);
  files['course/a/lit.glsl'] = `#version 330
#pragma stage vertex
void main() { gl_Position = vec4(0); }
#pragma stage fragment
#include "@biprism/scene/glsl/lighting.glsl"
out vec4 color;
void main() { color = vec4(shade(surfaceOf(vec3(1), vec3(0, 0, 1), 0.5, gl_FragCoord.xyz)), 1); }`;
  const compiler = await createCompiler({ host: { readFile: (path) => files[path] } });
  expect(compiler.compile(['course/a/lit.glsl']).diagnostics).toEqual([]);
});

/** The imported shaders that a module uses while it loads, and so would keep through an edit. */
function shadersUsedOnLoad(text: string): string[] {
  const module = ts.createSourceFile('module.ts', text, ts.ScriptTarget.Latest);
  const shaders = module.statements
    .filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => isShader((moduleSpecifier as ts.StringLiteral).text.split('?')[0]))
    .map(({ importClause }) => importClause?.name?.text);
  const used: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isFunctionLike(node) || ts.isTypeNode(node)) return;
    if (ts.isInterfaceDeclaration(node)) return;
    if (ts.isPropertyAssignment(node)) return visit(node.initializer);
    if (ts.isIdentifier(node) && shaders.includes(node.text)) used.push(node.text);
    ts.forEachChild(node, visit);
  };
  visit(module);
  return used;
}

test('examples use their shaders only inside functions, where an edit reaches them', () => {
  const sample = "import a from './a.frag'; import b from './b.glsl'; const all = { a, b: () => b };";
  expect(shadersUsedOnLoad(sample)).toEqual(['a']);
  const modules = new Set<string>(
    ids.flatMap((id) => followImports(build, join(src, 'course', id, 'main.ts')).modules),
  );
  const faults = [...modules].flatMap((path) =>
    shadersUsedOnLoad(readFileSync(path, 'utf8')).map((name) => `${relative(src, path)}: ${name}`),
  );
  expect(faults).toEqual([]);
});

test('the difference marks only what is past the threshold, and is the right way up', () => {
  const column = (...greens: number[]) => Uint8Array.from(greens.flatMap((green) => [20, green, 60, 255]));
  const out = new Uint8ClampedArray(12);
  expect(paintDifference(out, column(40, 40, 40), column(31, 48, 40), 1)).toEqual({ differing: 1, largest: 9 });
  expect([...out]).toEqual([10, 10, 10, 255, 10, 90, 202, 255, 255, 92, 117, 255]);
});
