// Random programs on both backends, against the same source in plain WebGL2. `npm run test:differential` tries more.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import { print } from './differential/code.js';
import { compare, describe, shrinkFailure } from './differential/compare.js';
import { generate } from './differential/generate/program.js';
import { createPainters } from './differential/painters.js';
import { times } from './differential/random.js';

let tools;
beforeAll(async () => {
  tools = { ...(await createPainters()), compile: commands.compileGlsl };
});
afterAll(() => tools?.dispose());

const seeds = times(16, (index) => index + 1);

test.each(seeds)('random program %i draws as in plain WebGL2', async (seed) => {
  const tree = generate(seed);
  const failures = await compare(tools, print(tree));
  if (failures.length === 0) return;
  const small = await shrinkFailure(tools, tree, failures[0], 20);
  expect.fail(`Seed ${seed}\n${describe(failures)}\n\nShrunk:\n${small}`);
});

/** The first program that fails when the compiler is handed a source with a mistake in it. */
async function findPlanted(right, wrong) {
  const compile = (sources, options) =>
    tools.compile({ 'random.frag': sources['random.frag'].replaceAll(right, wrong) }, options);
  const faulty = { ...tools, compile };
  for (const seed of seeds) {
    const tree = generate(seed);
    if (!print(tree).includes(right)) continue;
    const failures = await compare(faulty, print(tree));
    if (failures.length > 0) return { faulty, tree, failures };
  }
  return expect.fail(`No program notices "${wrong}" in place of "${right}".`);
}

test('a planted mistranslation is found on both backends, and shrunk', async () => {
  const { faulty, tree, failures } = await findPlanted('inout ', 'in ');
  expect(failures).toMatchObject(['webgl2', 'webgpu'].map((where) => ({ where, kind: 'wrong result' })));
  const whole = print(tree);
  const small = await shrinkFailure(faulty, tree, failures[0], 2);
  expect(small.length).toBeLessThan(whole.length);
  expect(await compare(faulty, small)).not.toEqual([]);
  expect(await compare(tools, small)).toEqual([]);
});
