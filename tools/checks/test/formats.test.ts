import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

// These never change: see formats/README.md.
test.each([
  ['1/flag.glb', '50df2977e8c71726a9405d30dd6111d28402a8de3e355d6556da25e115013c5c'],
  ['1/scale.json', 'c6118aa3551c0856beb523c4d3f38e8036b554d8454c805dadd9d64a19364cd2'],
  ['1/squares.json', '8cc94d7fb3fb111b82e975aabf610ac5ad8e648f0a6d467ceb95b672b066a434'],
  ['1/tinted.js', '4d74b0f05d7085d495bf625840bf7614ba3f6b9fb02668c8730bed80dbd5db07'],
  ['1/tinted.json', 'bc9eecfede2b8a4e3fd18f8babd85f65e5804f08ed19e95d85c4176d4dec5c4e'],
])('%s is as it was released', (name, hash) => {
  const bytes = readFileSync(new URL(`formats/${name}`, import.meta.url));
  expect(createHash('sha256').update(bytes).digest('hex')).toBe(hash);
});
