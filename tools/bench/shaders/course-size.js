// The bytes that the course's programs cost a page.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { programFiles, programModule } from '@biprism/shader';

const examples = join(import.meta.dirname, '../../../examples/src');

/** A program is whatever a script imports. The other shader files are included by those. */
function importedShaders() {
  const scripts = readdirSync(examples, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const paths = scripts.flatMap((name) => {
    const imports = readFileSync(join(examples, name), 'utf8').matchAll(
      /from '(\.[^']*\.(?:glsl|vert|frag|geom|comp))'/g,
    );
    return [...imports].map(([, path]) => resolve(examples, dirname(name), path));
  });
  return [...new Set(paths)];
}

/** A stage may be one text, or pieces of text. */
const textsIn = (value) => (typeof value === 'object' ? Object.values(value ?? {}).flatMap(textsIn) : [value]);

export async function courseSize(compile) {
  const row = { case: 'size', programs: 0, shaderGzipBytes: 0, moduleGzipBytes: 0 };
  for (const path of importedShaders()) {
    const module = programModule(compile(programFiles(path)), { minify: true });
    const { wgsl, glsl } = (await import(`data:text/javascript,${encodeURIComponent(module)}`)).default;
    if (!wgsl || !glsl) throw new Error(`The module of ${path} lacks "wgsl" or "glsl".`);
    row.programs++;
    row.shaderGzipBytes += gzipSync(textsIn([wgsl, glsl]).join('')).length;
    row.moduleGzipBytes += gzipSync(module).length;
  }
  return row;
}
