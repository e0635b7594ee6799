// Random integer programs that are valid as both GLSL and JavaScript, which then gives the expected results.
import { expectValues, onBoth } from './evaluate.js';

function randomFunctions(seed, count) {
  const below = (limit) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % limit;
  const pick = (...choices) => choices[below(choices.length)]();
  let loops = 0;

  const value = (depth) =>
    depth === 0
      ? pick(
          () => 'a',
          () => 'b',
          () => `${below(9)}`,
          () => `mark(${below(9)})`,
        )
      : pick(
          () => `(${value(depth - 1)} ${'+^&'[below(3)]} ${value(depth - 1)})`,
          () => `(${test(depth - 1)} ? ${value(depth - 1)} : ${value(0)})`,
        );
  const test = (depth) =>
    depth === 0
      ? `${value(0)} % 3 ${['<', '!=', '=='][below(3)]} ${below(2) + 1}`
      : `(${test(depth - 1)} ${below(2) ? '&&' : '||'} ${test(below(depth))})`;
  const simple = () =>
    pick(
      () => `a = ${value(1)} & 63;`,
      () => `b = ${value(2)} & 63;`,
      () => `mark(${value(0)});`,
    );
  const jump = (jumps) => `${[...jumps, `return ${value(0)}`][below(jumps.length + 1)]};`;

  function statements(depth, jumps) {
    const list = Array.from({ length: 1 + below(2) }, () => (depth === 0 ? simple() : statement(depth - 1, jumps)));
    return list.join(' ') + (below(4) === 0 && depth < 3 ? jump(jumps) : '');
  }

  function statement(depth, jumps) {
    const i = `i${loops++}`;
    const body = () => `{ ${statements(depth, ['break', 'continue'])} }`;
    const labels = ['case 0:', 'case 1: case 2:', 'case 3:'].toSpliced(
      below(4),
      below(2),
      ...(below(3) ? ['default:'] : []),
    );
    return pick(
      () => `if (${test(1)}) ${jump(jumps)}`,
      () => `if (${test(2)}) { ${statements(depth, jumps)} } else { ${statements(depth, jumps)} }`,
      () => `for (int ${i} = 0; ${i} < 3 && ${test(1)}; ${i} += ${test(1)} ? 1 : 2) ${body()}`,
      () => `int ${i} = 0; while (${i}++ < 3) ${body()}`,
      () => `int ${i} = 0; do ${body()} while (++${i} < 3 && ${test(1)});`,
      () =>
        `switch (${value(0)} % 5) { ${labels.map((label) => `${label} ${statements(depth, [...jumps, 'break', 'break'])}`).join(' ')} }`,
    );
  }
  return Array.from({ length: count }, () => `${statements(3, [])} return a + b;`);
}

const mark = 'trail = (trail * 31 + x + 1) & 65535; return x;';
const inputs = [0, 7];

for (const seed of [1, 2, 3]) {
  onBoth(`random control flow, seed ${seed}`, (gpu) => {
    const bodies = randomFunctions(seed, 6);
    const cases = bodies.flatMap((body, index) => {
      const script = `let trail = 0; const mark = (x) => { ${mark} }; return [(() => { ${body.replaceAll('int ', 'let ')} })(), trail];`;
      const run = new Function('a', 'b', script);
      return inputs.map((input) => [`f${index}(${input} + zero, 5), trail`, run(input, 5)]);
    });
    const functions = bodies.map((body, index) => `int f${index}(int a, int b) { ${body} }`);
    return expectValues(gpu, `int trail = 0; int mark(int x) { ${mark} }\n${functions.join('\n')}`, cases);
  });
}

onBoth('a function may end in a long chain of else if, each branch of which returns', async (gpu) => {
  const chain = (first) =>
    `${first} ${Array.from({ length: 40 }, (_, i) => `else if (n <= ${i + 1}) return ${10 * (i + 1)};`).join(' ')} else return -1;`;
  const declarations = `int pick(int n) { ${chain('if (n == 0) return 7;')} }
    int cut(int n) { ${chain('if (n < 0) discard;')} }`;
  const cases = [0, 16, 17, 40, 41].map((n, i) => [`pick(zero + ${n})`, [7, 160, 170, 400, -1][i]]);
  await expectValues(gpu, declarations, [...cases, ['cut(zero + 33)', 330]]);
});

onBoth('names that are like reserved ones get no double underscore', (gpu) => {
  const declarations = 'float texture_size = one, texture_size_ = 2.0 * one, subgroupX_ = 4.0 * one;';
  return expectValues(gpu, declarations, [['texture_size + texture_size_ + subgroupX_', 7]]);
});
