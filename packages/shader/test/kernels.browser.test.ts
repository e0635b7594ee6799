// Kernels that only WebGPU runs. Each is one group of four on a buffer of zeros, unless it says otherwise.
import { createDevice } from '@biprism/device';
import { webgpu } from '@biprism/webgpu';
import { afterAll, expect, test } from 'vitest';
import { commands } from 'vitest/browser';

const device = await createDevice({ backends: { webgpu }, backend: 'webgpu' });
afterAll(() => device.dispose());

async function run(source, count, groups = 1) {
  const program = await commands.compileGlsl({ 'k.comp': `#version 430\nlayout(local_size_x = 4) in;\n${source}` });
  const [kernel, buffer] = [device.createKernel({ program }), device.createBuffer({ size: 256 })];
  device.dispatch({ kernel, groups, uniforms: kernel.uniforms.set('Data', buffer) });
  const words = [...new Uint32Array(await buffer.read())].slice(0, count);
  await device.finish();
  return words;
}

const start = `buffer Data { uint v[]; }; shared uint s[4]; shared uint count; uniform uint three = 3u;
#define i gl_LocalInvocationID.x
#define id gl_GlobalInvocationID.x
`;

test.each([
  ['a bounds check', '', 'if (id >= three) return; s[i] = i + 1u; barrier(); v[i] = s[2u - i];', [3, 2, 1, 0]],
  [
    'a bounds check, and a reduction',
    '',
    `if (id >= three) { v[3] = 9u; return; } s[i] = i + 1u; barrier();
     for (uint step = 2u; step > 0u; step >>= 1) { if (i < step && i + step < three) s[i] += s[i + step]; barrier(); }
     if (i != 0u) return; v[0] = s[0];`,
    [6, 0, 0, 9],
  ],
  [
    'a return inside a loop without one',
    '',
    'for (uint k = 0u; k < 4u; k++) { if (k > i) return; v[i]++; } barrier(); v[i] += 10u;',
    [1, 2, 3, 14],
  ],
  [
    'a test of the group',
    '',
    'if (gl_WorkGroupID.x == 0u) return; s[i] = i; barrier(); v[i] = s[3u - i];',
    [3, 2, 1, 0],
    2,
  ],
  [
    'a count from the number of groups, in a function',
    'void turns() { for (uint k = gl_WorkGroupID.x; k < gl_NumWorkGroups.x; k++) { barrier(); v[id]++; } }',
    'turns();',
    [2, 2, 2, 2, 1, 1, 1, 1],
    2,
  ],
  [
    'a global count',
    'uint n = 2u;',
    'for (uint t = 0u; t < n; t++) { s[i] = 1u; barrier(); v[i] += s[3u - i]; barrier(); }',
    [2, 2, 2, 2],
  ],
  [
    'a shared count',
    '',
    'if (i == 0u) count = 3u; barrier(); for (uint t = 0u; t < count; t++) { v[i]++; barrier(); }',
    [3, 3, 3, 3],
  ],
  [
    'a shared count that an atomic function lowers',
    '',
    `if (i == 0u) count = 8u; barrier();
     do { barrier(); atomicAdd(count, 0xffffffffu); v[i]++; barrier(); } while (count > 0u);`,
    [2, 2, 2, 2],
  ],
  [
    'a shared flag that breaks a loop, after a group has returned whole',
    '',
    `if (id >= three) return;
     while (true) { v[i]++; if (i == 0u) count++; barrier(); if (count == 2u) break; barrier(); }`,
    [2, 2, 2, 0],
    2,
  ],
  [
    'a count from the buffer, and a switch on it',
    '',
    `if (i == 0u) v[4] = 2u; memoryBarrierBuffer(); barrier();
     switch (v[4]) { case 2u: s[i] = i; barrier(); v[i] = s[3u - i]; break; default: barrier(); }`,
    [3, 2, 1, 0, 2],
  ],
  [
    'a variable that is used again as a counter',
    '',
    'uint k = i; s[k] = 1u; for (k = 0u; k < three; k++) { barrier(); v[i] += s[k]; }',
    [3, 3, 3, 3],
  ],
  [
    "a 'continue' after the barrier",
    '',
    'uint sum = 0u; for (uint k = 0u; k < 4u; k++) { barrier(); if (k > i) continue; sum++; } barrier(); v[i] = sum;',
    [1, 2, 3, 4],
  ],
  [
    'a return from a function that waits',
    'void swap(inout uint x) { if (i >= 2u) return; s[i] = x; barrier(); x = s[1u - i]; }',
    'uint x = i + 5u; swap(x); barrier(); v[i] = x;',
    [6, 5, 7, 8],
  ],
  [
    'a function that waits and gives a value',
    'uint total(uint x) { barrier(); s[i] = x; barrier(); return s[0] + s[1] + s[2] + s[3]; }',
    'uint x = i; while (total(x) < 20u) x += 2u; v[i] = x + total(1u);',
    [8, 9, 10, 11],
  ],
  ['a row number', '', 'for (uint k = 0u; k <= gl_GlobalInvocationID.y; k++) { barrier(); v[id] = 1u; }', [1, 1, 1, 1]],
  [
    'a memory barrier in a branch',
    '',
    'if (i == 0u) { count = 7u; memoryBarrierShared(); } barrier(); if (i == 1u) { v[0] = count; memoryBarrier(); }',
    [7, 0, 0, 0],
  ],
  ['a memory barrier alone', '', 's[i] = i; groupMemoryBarrier(); v[i] = s[3u - i];', [3, 2, 1, 0]],
])('barriers with %s', async (_, functions, body, expected, groups) => {
  expect(await run(`${start}${functions}\nvoid main() { ${body} }`, expected.length, groups)).toEqual(expected);
});

test('atomic functions reach the components of vectors, which keep their layout', async () => {
  const source = `buffer Data { uint first; uvec2 pair; uvec3 triple; uint after; uvec3 list[]; };
    void main() {
      uint i = gl_LocalInvocationIndex;
      if (i == 0u) { list[1] = uvec3(4, 5, 6); list[0].zx = uvec2(2, 1); pair = uvec2(10); after = list.length(); }
      memoryBarrierBuffer(); barrier();
      atomicAdd(pair.y, 1u); atomicMax(triple[i % 3u], i); atomicOr(list[1].x, 8u);
      memoryBarrierBuffer(); barrier();
      if (i == 0u) { first = list[1].zyx.z + triple.x; triple.z++; }
    }`;
  expect(await run(source, 16)).toEqual([15, 0, 10, 14, 3, 1, 3, 14, 1, 0, 2, 0, 12, 5, 6, 0]);
});

test('a struct with an atomic member is copied, compared and passed like any other', async () => {
  const source = `struct Cell { int hits[2]; bool seen; uint tag; };
    buffer Data { Cell cells[]; }; shared Cell total;
    void retag(inout Cell cell) { cell.tag += 1u; cell.seen = !cell.seen; }
    void main() {
      uint i = gl_LocalInvocationIndex;
      if (i == 0u) total = Cell(int[](1, 0), false, 6u);
      barrier();
      atomicAdd(total.hits[i & 1u], 2); atomicAdd(cells[2].hits[0], 1);
      if (atomicCompSwap(cells[2].hits[1], 0, 9) == 0) cells[2].tag++;
      barrier();
      if (i == 0u) { cells[0] = total; cells[1] = cells[0]; retag(cells[1]); cells[2].seen = cells[0] == total; }
    }`;
  expect(await run(source, 12)).toEqual([5, 4, 0, 6, 5, 4, 1, 7, 4, 9, 1, 1]);
});
