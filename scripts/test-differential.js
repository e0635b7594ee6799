// `npm run test:differential -- [--from 1000] [--count 200] [--shrink seconds] [seed|file...]`: a long run of the
// differential test on the built packages. It goes on after a failure. Given seeds or files, it tries just those.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { print } from '../packages/shader/test/differential/code.js';
import { compare, describe, shrinkFailure } from '../packages/shader/test/differential/compare.js';
import { drivePainters } from '../packages/shader/test/differential/driven-browser.js';
import { generate } from '../packages/shader/test/differential/generate/program.js';
import { compileGlsl } from './compile-command.js';
import { root } from './run.js';

const defaults = { from: '1000', count: '200', shrink: '30' };
const options = Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: 'string' }]));
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [from, count, seconds] = Object.entries({ ...defaults, ...values }).map(([name, text]) => {
  if (/^\d+$/.test(text)) return Number(text);
  console.error(`error: --${name} takes a whole number, not "${text}".`);
  return process.exit(2);
});

// Playwright answers this signal by closing the browser, which the run would take for a crash and outlive.
process.on('SIGTERM', () => process.exit(143));

const folder = '.cache/differential';
const tools = { ...(await drivePainters()), compile: (...inputs) => compileGlsl(undefined, ...inputs) };
const failed = new Map();

function save(name, source, failures) {
  mkdirSync(root + folder, { recursive: true });
  writeFileSync(`${root}${folder}/${name}.frag`, `${source}\n${describe(failures).replace(/^/gm, '// ')}\n`);
}

async function check(name, source) {
  const failures = await compare(tools, source);
  if (failures.length === 0) return failures;
  const summary = failures.map(({ where, kind }) => `${where}: ${kind}`).join('; ');
  failed.set(summary, [...(failed.get(summary) ?? []), name]);
  console.log(`${name}: ${summary}`);
  return failures;
}

async function checkSeed(seed) {
  const tree = generate(seed);
  const failures = await check(seed, print(tree));
  if (failures.length === 0) return;
  save(seed, print(tree), failures);
  if (seconds === 0) return;
  const small = await shrinkFailure(tools, tree, failures[0], seconds);
  save(`${seed}.small`, small, await compare(tools, small));
}

async function checkFile(path) {
  console.log(describe(await check(basename(path), readFileSync(path, 'utf8'))) || `${basename(path)}: agrees`);
}

const total = positionals.length || count;
const failedCount = () => [...failed.values()].flat().length;
const start = Date.now();
try {
  for (let done = 1; done <= total; done++) {
    const next = positionals[done - 1] ?? String(from + done - 1);
    await (/^\d+$/.test(next) ? checkSeed(Number(next)) : checkFile(next));
    if (done % 25 === 0 || done === total)
      console.log(`${done} of ${total}, ${failedCount()} failed, ${Math.round((Date.now() - start) / 1000)} s`);
  }
} finally {
  await tools.close();
}
for (const [summary, names] of failed) console.log(`\n${names.length} × ${summary}\n  ${names.join(' ')}`);
if (failed.size > 0) console.log(`\nThe sources of failed seeds are in ${folder}.`);
process.exitCode = failed.size > 0 ? 1 : 0;
