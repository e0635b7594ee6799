import { expect, test } from 'vitest';
import { judge } from '../src/profiler/verdict.js';

const round = (cpuMs: number, frameMs: number, doubledMs: number, unrasterizedMs: number) => ({
  cpuMs,
  frameMs,
  doubledMs,
  unrasterizedMs,
});
const workload = { draws: 20, triangles: 500_000, pixelFactor: 2 };

test.each([
  ['a costly fragment shader', round(1, 40, 78, 2), {}, 'fragment'],
  ['pixels that just outlast a busy main thread', round(10, 14, 28, 10), {}, 'fragment'],
  ['a costly pass into a target of fixed size', round(1, 40, 41, 3), {}, 'fragment'],
  ['a canvas that cannot grow', round(1, 40, 40, 15), { pixelFactor: 1 }, 'fragment'],
  ['a costly vertex shader', round(1, 40, 42, 39), {}, 'vertex'],
  ['tiny triangles, which are cheaper unrasterised', round(1, 40, 43, 20), {}, 'vertex'],
  ['many large draws', round(3, 40, 41, 39), { draws: 1000 }, 'vertex'],
  ['a busy main thread', round(30, 32, 33, 31), {}, 'cpu'],
  ['a busy main thread that hides nearly as many pixels', round(30, 31, 56, 30), {}, 'cpu'],
  ['a main thread and a GPU that take turns', round(22, 40, 44, 36), {}, 'cpu'],
  ['many small draws', round(8, 40, 41, 39), { draws: 5000, triangles: 60_000 }, 'cpu'],
])('%s', (_, timings, changes, bound) => {
  expect(judge([timings], { ...workload, ...changes }).bound).toBe(bound);
});

test('a disturbed round lowers the agreement, and leaves the verdict and the evidence', () => {
  const found = judge([round(1, 40, 42, 39), round(1, 90, 200, 38), round(1, 39, 41, 40)], workload);
  expect(found).toMatchObject({ bound: 'vertex', agreement: 2 / 3, evidence: round(1, 40, 42, 39) });
  expect(found.explanation).toContain('42.0 ms with 2.0 times the pixels, and 39.0 ms with none');
  expect(found.advice[0]).toContain('fewer triangles');
});
