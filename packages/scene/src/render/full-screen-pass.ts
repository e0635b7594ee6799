import { fail } from '@biprism/device/backend';
import type { MeshData } from '@biprism/mesh';
import { Mesh } from '../graph/mesh.js';
import type { ScenePass } from '../graph/scene-pass.js';
import { Scene } from '../graph/scene.js';
import { Material } from '../resources/material.js';

const scenes = /* @__PURE__ */ new WeakMap<Material, Scene>();
let triangle: MeshData | undefined;

/**
 * A pass that runs a material once for each pixel. Its program may be a fragment shader alone. A vertex shader gets
 * `position`, from −1 to 1 over the viewport, and `uv`, from 0 to 1.
 *
 * @example
 * renderer.renderPasses([{ scene, camera, target }, fullScreenPass(vignette)]);
 */
export function fullScreenPass(material: Material, options: Omit<ScenePass, 'scene' | 'material'> = {}): ScenePass {
  if (!(material instanceof Material)) {
    fail('render/arguments', 'fullScreenPass', 'it takes a material, such as new Material({ program, uniforms }).');
  }
  let scene = scenes.get(material);
  if (!scene) {
    const position = { data: Float32Array.of(-1, -1, 3, -1, -1, 3), size: 2 };
    const uv = { data: Float32Array.of(0, 0, 2, 0, 0, 2), size: 2 };
    triangle ??= { attributes: { position, uv }, commands: [{ primitive: 'triangles' }] };
    scenes.set(material, (scene = new Scene({ name: material.name })));
    scene.add(new Mesh(triangle, material));
  }
  return { depthTest: false, ...options, scene };
}
