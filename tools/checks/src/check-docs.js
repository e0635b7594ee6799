// Type-checks the scripts and compiles the shaders in the README files and docs/, or in the pages that it is given.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { createCompiler } from '@biprism/shader';
import { root } from '../../../scripts/run.js';
import { blocksOf } from './docs/blocks.js';
import { checkScripts } from './docs/script-blocks.js';
import { checkShaders } from './docs/shader-blocks.js';
import { report } from './report.js';

function allPages() {
  const within = (folder) => readdirSync(join(root, folder)).map((name) => join(root, folder, name));
  const readmes = [root, join(root, 'examples'), ...within('packages'), ...within('tools')].map((folder) =>
    join(folder, 'README.md'),
  );
  // This leaves out docs/api, which holds declarations.
  return [...readmes.filter(existsSync), ...within('docs').filter((path) => path.endsWith('.md'))];
}

const named = process.argv.slice(2).map((path) => resolve(path));
const compiler = await createCompiler();
const pages = (named.length > 0 ? named : allPages()).map((path) => {
  const blocks = blocksOf(relative('.', path), readFileSync(path, 'utf8'));
  return { blocks, ...checkShaders(compiler, path, blocks) };
});
const scripts = checkScripts(pages);
const shaders = pages.reduce((sum, { count }) => sum + count, 0);
report(
  [...pages.flatMap(({ problems }) => problems), ...scripts.problems],
  `${scripts.count} scripts and ${shaders} shaders in ${pages.length} pages are sound.`,
);
