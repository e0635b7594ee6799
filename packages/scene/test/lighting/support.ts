import { plane } from '@biprism/mesh';
import { Mesh, OrthographicCamera, Scene } from '@biprism/scene';
import { LambertMaterial } from '@biprism/scene/materials';
import { expect } from 'vitest';
import { draw, open } from '../support.js';

export const decode = (byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
export const near = (values, slack = 0.01) =>
  values.map((value) => expect.toSatisfy((got) => Math.abs(got - value) <= slack, `within ${slack} of ${value}`));
export const sceneOf = (...nodes) => nodes.reduce((scene, node) => (scene.add(node), scene), new Scene());

/** A square of that side in the plane z = 0, facing +z. */
export const wall = (side, material = new LambertMaterial(), options = {}) =>
  new Mesh(plane({ width: side, depth: side }), material, options).rotateX(Math.PI / 2);

/** It looks down −z, and sees `height` units. */
export const flatCamera = (height) => new OrthographicCamera({ position: [0, 0, 10], height, far: 20 });

/** `look` draws, and gives a function from a pixel to its linear light. */
export async function studio(backend, width, height = width, options = {}) {
  const renderer = await open(backend, { canvas: new OffscreenCanvas(width, height), ...options });
  async function look(scene, camera) {
    const pixels = await draw(renderer, scene, camera);
    const at = (x, y) => pixels[width * y + x].slice(0, 3).map(decode);
    return Object.assign(at, { pixels, all: pixels.map((_, index) => [index % width, Math.floor(index / width)]) });
  }
  return { renderer, look };
}
