// Turns the folders of src/course into the gallery's table of contents, its lessons and examples.json.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { marked } from 'marked';

const courseId = 'virtual:course';
const lessonId = 'virtual:lesson/';

/** With `only`, the site has just those examples, whether or not the contents list them. */
export function course(sourceFolder, only) {
  const read = (context, ...path) => {
    context.addWatchFile(join(sourceFolder, ...path));
    return readFileSync(join(sourceFolder, ...path), 'utf8').replace(/^\uFEFF/, '');
  };

  function readLesson(context, id) {
    const [heading, ...body] = marked.lexer(read(context, 'course', id, 'README.md').trim());
    if (heading?.type !== 'heading') context.error(`src/course/${id}/README.md must start with "# The title".`);
    return { title: heading.text, html: marked.parser(body) };
  }

  function readSources(context, id) {
    const names = readdirSync(join(sourceFolder, 'course', id)).filter((name) => /\.(glsl|vert|frag|ts)$/.test(name));
    names.sort((a, b) => Number(b === 'main.ts') - Number(a === 'main.ts') || a.localeCompare(b, 'en'));
    // The set grows during the loop, by the files that those so far import or include.
    const paths = new Set(names.map((name) => posix.join('course', id, name)));
    const sources = [];
    for (const path of paths) {
      const text = read(context, path);
      sources.push({ name: path.replace(`course/${id}/`, ''), text });
      for (const [, imported, included] of text.matchAll(/from '(\.[^']+)'|#include "([^"]+)"/g)) {
        const other = posix.join(path, '..', (imported ?? included).replace(/\.js$/, '.ts'));
        if (existsSync(join(sourceFolder, other))) paths.add(other);
      }
    }
    return sources;
  }

  function readContents(context) {
    if (only) return only.map((id) => ({ id, title: readLesson(context, id).title, part: 'Selected' }));
    const parts = Object.entries(JSON.parse(read(context, 'course', 'contents.json')));
    const examples = parts.flatMap(([part, ids]) =>
      ids.map((id) => ({ id, title: readLesson(context, id).title, part })),
    );
    for (const entry of readdirSync(join(sourceFolder, 'course'), { withFileTypes: true })) {
      if (entry.isDirectory() && !examples.some(({ id }) => id === entry.name)) {
        context.error(`src/course/${entry.name} is in no part of the course. List it in src/course/contents.json.`);
      }
    }
    return examples;
  }

  return {
    name: 'course',
    resolveId: (id) => (id === courseId || id.startsWith(lessonId) ? `\0${id}` : null),
    load(id) {
      if (id === `\0${courseId}`) {
        const entries = readContents(this).map((example) => {
          const main = JSON.stringify(join(sourceFolder, 'course', example.id, 'main.ts'));
          const lesson = JSON.stringify(lessonId + example.id);
          return `{ ...${JSON.stringify(example)}, loadCode: () => import(${main}), loadLesson: () => import(${lesson}) }`;
        });
        return `export default [${entries.join(',')}];`;
      }
      if (!id.startsWith(`\0${lessonId}`)) return null;
      const example = id.slice(lessonId.length + 1);
      const lesson = { html: readLesson(this, example).html, sources: readSources(this, example) };
      return `export default ${JSON.stringify(lesson)};`;
    },
    generateBundle() {
      const list = readContents(this).map(({ id, title }) => ({ id, title }));
      this.emitFile({ type: 'asset', fileName: 'examples.json', source: `${JSON.stringify(list, null, 2)}\n` });
    },
  };
}
