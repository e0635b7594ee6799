// Finds what an example is made of. Paths in the page start at src/, or at node_modules/ for a package's GLSL.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { createCompiler, programFiles, stageOfPath } from '@biprism/shader';
import { normalizePath } from 'vite';
import { readText } from './lessons.js';

export const isShader = (path) => stageOfPath(path) !== undefined || /\.glsl$/i.test(path);

const relativeImports = /^(?!import type)(?:import|export)\s[^;]*?from '(\.[^']+)'|import\('(\.[^']+)'\)/gm;

/** The modules and shader imports that `main` reaches by relative paths. */
export function followImports(context, main) {
  // The set grows during the loop.
  const modules = new Set([main]);
  const shaders = new Map();
  for (const module of modules) {
    for (const [, statically, dynamically] of readText(context, module).matchAll(relativeImports)) {
      const specifier = statically ?? dynamically;
      const [name, search] = specifier.split('?');
      const path = resolve(dirname(module), name.replace(/\.js$/, '.ts'));
      const query = new URLSearchParams(search);
      if (!existsSync(path)) continue;
      if (path.endsWith('.ts')) modules.add(path);
      if (!isShader(path) || query.has('raw') || query.has('url')) continue;
      const partners = query.getAll('with').flatMap((list) => list.split(','));
      const files = [path, ...partners.map((partner) => resolve(dirname(module), partner))];
      shaders.set(files.join(), { specifier, importer: module, files });
    }
  }
  return { modules: [...modules], shaders: [...shaders.values()] };
}

function pagePath(sourceFolder, path) {
  const inPackage = /.*\/(node_modules\/.*)/.exec(normalizePath(relative(sourceFolder, path)).replace(/^/, '/'));
  return inPackage?.[1] ?? normalizePath(relative(sourceFolder, path));
}

let compiler;

/** An example's files, its own first, and what each of its programs compiles to before it is minified. */
export async function readSources(context, sourceFolder, id) {
  const { modules, shaders } = followImports(context, join(sourceFolder, 'course', id, 'main.ts'));
  const { compile } = await (compiler ??= createCompiler());
  const inPage = (path) => pagePath(sourceFolder, path);
  const paths = new Set(modules);
  const programs = shaders.map(({ files }) => {
    const inputs = files.length > 1 ? files : programFiles(files[0]);
    // An error is the shader plugin's to report.
    const { program: { name, wgsl, glsl } = {}, dependencies } = compile(inputs);
    for (const path of dependencies) paths.add(resolve(path));
    return { inputs: inputs.map(inPage), dependencies: dependencies.map(inPage), output: { name, wgsl, glsl } };
  });

  const rank = ({ path, own }) =>
    path === `course/${id}/main.ts` ? 0 : (own ? 1 : path.startsWith('shared/') ? 3 : 5) + Number(!isShader(path));
  const files = [...paths].map((path) => ({
    path: inPage(path),
    own: inPage(path).startsWith(`course/${id}/`),
    text: readText(context, path),
  }));
  return { files: files.sort((a, b) => rank(a) - rank(b)), programs };
}

/** The GLSL that an edit may newly include: the course's shared files and the scene's chunks. */
export async function readLibrary(context, sourceFolder) {
  const chunk = await context.resolve('@biprism/scene/glsl/lights.glsl', join(sourceFolder, 'modules.d.ts'));
  const folders = { shared: join(sourceFolder, 'shared'), 'node_modules/@biprism/scene/glsl': dirname(chunk.id) };
  return Object.fromEntries(
    Object.entries(folders).flatMap(([prefix, folder]) =>
      readdirSync(folder, { recursive: true })
        .filter((name) => isShader(name) && /^(lighting[\\/])?[^\\/]+$/.test(name))
        .map((name) => [`${prefix}/${normalizePath(name)}`, readText(context, join(folder, name))]),
    ),
  );
}
