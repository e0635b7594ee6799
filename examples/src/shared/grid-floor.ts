import { plane } from '@biprism/mesh';
import { Material, Mesh } from '@biprism/scene';
import unlit from './grid-floor.glsl';
import { backdrop } from './palette.js';

/** Level ground, ruled in units, that has faded into the backdrop at `radius`. It hides nothing, as it is drawn first. */
export function gridFloor(radius: number, program = unlit): Mesh {
  const material = new Material({ name: 'floor', program, depthTest: false, uniforms: { backdrop, radius } });
  return new Mesh(plane({ width: 2 * radius, depth: 2 * radius }), material, { drawOrder: -1 });
}
