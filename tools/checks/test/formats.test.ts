import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

// These never change: see formats/README.md.
test.each([
  ['1/far.js', 'c16c5f927439bc54fd98c9f384193b160034e6303f241e4dce3e0931611c240c'],
  ['1/flag.glb', '50df2977e8c71726a9405d30dd6111d28402a8de3e355d6556da25e115013c5c'],
  ['1/scale.json', 'c6118aa3551c0856beb523c4d3f38e8036b554d8454c805dadd9d64a19364cd2'],
  ['1/squares.json', '8cc94d7fb3fb111b82e975aabf610ac5ad8e648f0a6d467ceb95b672b066a434'],
  ['1/tinted.js', '4d74b0f05d7085d495bf625840bf7614ba3f6b9fb02668c8730bed80dbd5db07'],
  ['1/tinted.json', 'bc9eecfede2b8a4e3fd18f8babd85f65e5804f08ed19e95d85c4176d4dec5c4e'],
  ['2/far.js', 'dc9269879e9a568e9e0e8ea5ce9bea23218c55254dad1205c1cdc0ac1bf6d337'],
  ['2/scale.json', '09a0b8a1b64938f4918f713106824c0dc43434996b20139a27bc5cc39e91664d'],
  ['2/squares.json', '20c8269e1f5871c476499ef4313960688487734eeadf1c7aeced1b20b2a22494'],
  ['2/tinted.js', '734d4d7708e6af7b1993f6458dc175f7c08337ea559d5a246be6b46cdafd2e47'],
  ['2/tinted.json', 'c0847cbfdb6bea435617ab75e77cee0d30c98881344ff53940d8f8a2be74472f'],
])('%s is as it was released', (name, hash) => {
  const bytes = readFileSync(new URL(`formats/${name}`, import.meta.url));
  expect(createHash('sha256').update(bytes).digest('hex')).toBe(hash);
});
