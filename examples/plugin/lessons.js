import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { marked } from 'marked';

/** Reads a file however an editor saved it, and has the build watch it. */
export function readText(context, path) {
  context.addWatchFile(path);
  const bytes = readFileSync(path);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
}

export function readLesson(context, courseFolder, id) {
  const path = join(courseFolder, id, 'README.md');
  if (!existsSync(path)) context.error(`src/course/${id}/README.md is missing. It holds the example's title and text.`);
  const [heading, ...body] = marked.lexer(readText(context, path).trim());
  if (heading?.type !== 'heading') context.error(`src/course/${id}/README.md must start with "# The title".`);
  return { title: heading.text.replaceAll('`', ''), html: marked.parser(body) };
}

/** The examples in order. With `only` there are just those, whether or not the contents list them. */
export function readContents(context, courseFolder, only) {
  const parts = Object.entries(JSON.parse(readText(context, join(courseFolder, 'contents.json'))));
  const listed = new Map(parts.flatMap(([part, ids]) => ids.map((id) => [id, part])));
  const folders = readdirSync(courseFolder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const stray = !only && folders.find(({ name }) => !listed.has(name));
  if (stray)
    context.error(`src/course/${stray.name} is in no part of the course. List it in src/course/contents.json.`);
  return (only ?? [...listed.keys()]).map((id) => ({
    id,
    title: readLesson(context, courseFolder, id).title,
    part: listed.get(id) ?? 'Drafts',
  }));
}
