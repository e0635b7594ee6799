import { readFileSync } from 'node:fs';
import { stageOfPath } from '@biprism/shader';
import { expect, test } from 'vitest';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');

test('every extension that names a stage has an ambient type', () => {
  const words = read('../../../packages/shader/src/source/stage-of-path.ts').match(/(?<=')\w+(?=')/g)!;
  const extensions = new Set(words.filter((word) => stageOfPath(`a.${word}`)));
  const typed = read('../client.d.ts').match(/(?<='\*\.)\w+(?=' \{\s+const program)/g);
  expect(new Set(typed)).toEqual(extensions.add('glsl'));
});
