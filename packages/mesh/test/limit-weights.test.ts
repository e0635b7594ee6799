import type { MeshData, Model } from '@biprism/mesh';
import { limitWeights } from '@biprism/mesh/internal';
import { expect, test } from 'vitest';

function limited(attributes: MeshData['attributes']) {
  const meshes = [{ name: 'arm', parts: [{ geometry: { attributes, commands: [] } }] }];
  const model: Model = { nodes: [], meshes, materials: [], images: [], skins: [], clips: [], warnings: ['earlier'] };
  const result = limitWeights(model);
  return { attributes: result.meshes[0].parts[0].geometry.attributes, warnings: result.warnings };
}

const joints = (...values: number[]) => ({ size: 4, data: Uint16Array.from(values) });
const weights = (...values: number[]) => ({ size: 4, data: Float32Array.from(values) });

test('the largest four of all sets stay, in order and renormalised, with a warning', () => {
  const { attributes, warnings } = limited({
    joints: joints(1, 2, 3, 4),
    weights: weights(0.05, 0.2, 0.15, 0.1),
    joints1: joints(300, 6, 0, 0),
    weights1: weights(0.45, 0.05, 0, 0),
  });
  expect(Object.keys(attributes)).toEqual(['joints', 'weights']);
  expect([...attributes.joints.data]).toEqual([300, 2, 3, 4]);
  expect([...attributes.weights.data]).toEqual([0.45, 0.2, 0.15, 0.1].map((weight) => expect.closeTo(weight / 0.9, 6)));
  expect(warnings).toEqual(['earlier', expect.stringMatching(/^Mesh "arm": 1 vertex has more than 4 .* up to 10% /)]);
});

test('a joint named twice counts once, and a vertex without weight follows the first joint', () => {
  const { attributes, warnings } = limited({
    joints: joints(1, 2, 3, 4, 5, 5, 5, 5),
    weights: { size: 4, normalized: true, data: Uint8Array.of(10, 40, 20, 10, 0, 0, 0, 0) },
    joints1: joints(1, 9, 0, 0, 0, 0, 0, 0),
    weights1: weights(20 / 255, 0, 0, 0, 0, 0, 0, 0),
  });
  expect([...attributes.joints.data]).toEqual([2, 1, 3, 4, 0, 0, 0, 0]);
  expect([...attributes.weights.data]).toEqual([0.4, 0.3, 0.2, 0.1, 1, 0, 0, 0].map((each) => expect.closeTo(each, 6)));
  expect(warnings).toEqual(['earlier']);
});
