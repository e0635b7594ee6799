import { readFileSync } from 'node:fs';
import { measureModel } from '@biprism/mesh';
import { loadModelFile } from '@biprism/mesh/node';
import { expect, test } from 'vitest';
import { refusal } from './helpers.js';

const fixture = (name: string) => new URL(`awkward/${name}`, import.meta.url);
type Answer = { triangles: number; surfaceArea: number; materials?: string[]; error?: string };
const answers: Record<string, Answer> = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'));

test.each(Object.entries(answers).filter(([, { error }]) => !error))('%s', async (name, answer) => {
  const model = await loadModelFile(fixture(name));
  expect(measureModel(model)).toMatchObject({ triangles: answer.triangles, surfaceArea: answer.surfaceArea });
  expect(model.materials.map((material) => material.name)).toEqual(answer.materials ?? []);
  expect(model.warnings).toEqual(
    answer.materials ? [expect.stringMatching(/line 3: .*old paint\.png.* not found/)] : [],
  );
});

test('a bad index names its line, its value and the count', async () => {
  expect(await refusal(loadModelFile(fixture('index-past-end.obj')))).toContain('.obj: line 5: vertex 9, of 4');
});

test('a count that the file cannot hold names both sizes', async () => {
  expect(await refusal(loadModelFile(fixture('cut-short.stl')))).toMatch(
    /need 200000000084 bytes, but the file has 134/,
  );
});
