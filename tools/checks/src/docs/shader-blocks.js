import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { programDeclaration, programFiles, stageOfPath } from '@biprism/shader';
import { judge } from './blocks.js';

function guessStage(code) {
  if (/#pragma stage/.test(code)) return undefined;
  if (/local_size_x/.test(code)) return 'compute';
  if (/EmitVertex/.test(code)) return 'geometry';
  return /gl_Position/.test(code) ? 'vertex' : 'fragment';
}

/**
 * Compiles a page's whole shaders, which are those with a `#version`. A block with a name is a file beside the page, for
 * others to include, link or import. Returns the problems, and the `.d.ts` of each such program by its file's name.
 */
export function checkShaders(compiler, pagePath, blocks) {
  const shaders = blocks.filter(({ language }) => language === 'glsl');
  const pathOf = ({ name, line }) => join(dirname(pagePath), name ?? `line-${line}.glsl`);
  const host = {
    readFile: (path) =>
      shaders.find((block) => pathOf(block) === resolve(path))?.code ??
      (statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path) : undefined),
  };
  const whole = shaders.filter(({ code }) => /^\s*#version\b/m.test(code));
  const declarations = new Map();
  const problems = whole.flatMap((block) => {
    const path = pathOf(block);
    const files = block.name ? programFiles(path, { host }) : [path];
    const stage = stageOfPath(path) ?? guessStage(block.code);
    const alone = files.length === 1 && (!block.name || stage === 'vertex' || stage === 'geometry');
    const { program, diagnostics } = alone
      ? compiler.check({ path, stage }, { host })
      : compiler.compile(files, { host });
    if (program) declarations.set(block.name, programDeclaration(program));
    const errors = diagnostics
      .filter(({ severity }) => severity === 'error')
      .map(({ file, line, message }) =>
        resolve(file) === path ? { index: line - 1, message } : { index: 0, message: `${file}:${line}: ${message}` },
      );
    return judge(block, errors);
  });
  return { problems, declarations, count: whole.length };
}
