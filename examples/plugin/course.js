// Turns the folders of src/course into the modules that src/modules.d.ts declares, and into examples.json.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { normalizePath } from 'vite';
import { readContents, readLesson } from './lessons.js';
import { followImports, isShader, readLibrary, readSources } from './sources.js';

const quote = JSON.stringify;
const dataModule = (data) => `export default JSON.parse(${quote(quote(data))});`;

/** With `only`, the site has just those examples, whether or not the contents list them. */
export function course(root, only) {
  const sourceFolder = join(root, 'src');
  const courseFolder = join(sourceFolder, 'course');

  const modules = {
    course(context) {
      const entries = readContents(context, courseFolder, only).map((example) => {
        const picture = `thumbnails/${example.id}.webp`;
        const thumbnail = existsSync(join(root, picture)) && `${normalizePath(join(root, picture))}?no-inline`;
        const load = (kind) => `() => import(${quote(`virtual:${kind}/${example.id}`)})`;
        const loaders = `loadCode: ${load('code')}, loadLesson: ${load('lesson')}, loadSources: ${load('sources')}`;
        return { thumbnail, fields: `...${quote(example)}, ${loaders}` };
      });
      const imports = entries.map(({ thumbnail }, n) =>
        thumbnail ? `import thumbnail${n} from ${quote(thumbnail)};` : `const thumbnail${n} = undefined;`,
      );
      const list = entries.map(({ fields }, n) => `{ ${fields}, thumbnail: thumbnail${n} }`);
      return `${imports.join('\n')}\nexport default [${list.join(',\n')}];`;
    },

    async code(context, id) {
      const main = join(courseFolder, id, 'main.ts');
      const { shaders } = followImports(context, main);
      const imports = shaders.map(async ({ specifier, importer }, n) => {
        const resolved = await context.resolve(specifier, importer);
        return `import program${n}, { replace as replace${n} } from ${quote(resolved.id)};`;
      });
      const slots = shaders.map((_, n) => `{ original: program${n}, replace: replace${n} }`);
      return `${(await Promise.all(imports)).join('\n')}
export { default as start } from ${quote(normalizePath(main))};
export const slots = [${slots.join(', ')}];`;
    },

    lesson: (context, id) => dataModule(readLesson(context, courseFolder, id).html),
    sources: async (context, id) => dataModule(await readSources(context, sourceFolder, id)),
    'glsl-library': async (context) => dataModule(await readLibrary(context, sourceFolder)),
  };

  const parse = (id) => {
    const [, kind, example] = /^\0?virtual:([\w-]+)(?:\/(.+))?$/.exec(id) ?? [];
    return Object.hasOwn(modules, kind) ? (context) => modules[kind](context, example) : undefined;
  };

  return {
    name: 'course',
    resolveId: (id) => (parse(id) ? `\0${id.replace('\0', '')}` : null),
    load(id) {
      return parse(id)?.(this) ?? null;
    },

    /** Makes a program's default export a live binding, which the editor points at a new program. */
    transform(code, id) {
      const [path, query] = id.split('?');
      if (!isShader(path) || /\b(raw|url)\b(&|$)/.test(query ?? '')) return null;
      // The dev server's module is in this form already.
      const live = code.replace(/^export default /m, 'export { program as default };\nlet program = ');
      return { code: `${live}\nexport const replace = (next) => void (program = next);\n`, map: { mappings: '' } };
    },

    generateBundle() {
      const list = readContents(this, courseFolder, only).map(({ id, title }) => ({ id, title }));
      this.emitFile({ type: 'asset', fileName: 'examples.json', source: `${JSON.stringify(list, null, 2)}\n` });
    },
  };
}
