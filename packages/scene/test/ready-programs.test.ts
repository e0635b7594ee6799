// Even a discard that is never taken can turn a GPU's early depth test off.
import type { CompiledProgram } from '@biprism/device';
import * as ready from '@biprism/scene/materials';
import { describe, expect, test } from 'vitest';

const discards = ({ glsl, wgsl }: CompiledProgram) => [glsl, wgsl].map(({ fragment }) => fragment!.includes('discard'));
const nothing = () => false;

describe.each(['Unlit', 'Lambert', 'BlinnPhong', 'MetallicRoughness'] as const)('%s', (model) => {
  const [Plain, Textured] = [ready[`${model}Material`], ready[`Textured${model}Material`]];

  test('holds no discard', () => {
    expect(discards(new Plain().program)).toEqual([false, false]);
  });

  test('with a map, it holds one only while the material, a mesh or a scene has a cutoff', () => {
    const material = new Textured();
    expect(discards(material.programFor(nothing))).toEqual([false, false]);
    expect(discards(material.programFor((name) => name === 'alphaCutoff'))).toEqual([true, true]);
  });

  test('both programs take the same values, and one that the user gives is kept', () => {
    const material = new Textured();
    const [without, cutting] = [material.programFor(nothing), material.program];
    const places = ({ reflection: { blocks, samplers, attributes } }: CompiledProgram) => [
      blocks,
      samplers.map(({ name }) => name),
      attributes,
    ];
    expect(places(without)).toEqual(places(cutting));
    const program = { ...cutting };
    expect(material.update({ program }).programFor(nothing)).toBe(program);
  });
});
