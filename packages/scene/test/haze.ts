import { attachExtension, type Extension, type View } from '@biprism/scene/extension';
import { SceneNode } from '@biprism/scene';
import { vec3 } from 'gl-matrix';

/** Nothing can be seen past `distance`. */
export class Haze extends SceneNode {
  constructor(public distance: number) {
    super();
    attachExtension(this, hazing);
  }
}

function reach(view: View): number {
  const hazes = [...view.nodesWith(hazing)] as Haze[];
  return Math.min(1e30, ...hazes.map(({ distance }) => distance));
}

const hazing: Extension = {
  // Every shader that declares `hazeDistance` gets it.
  beforeCulling: (view) => void view.pass.scene.uniforms.set('hazeDistance', reach(view)),

  // What lies wholly in the haze need not be drawn.
  select(view) {
    const eye = vec3.transformMat4([], [0, 0, 0], view.cameraMatrix);
    const limit = reach(view);
    for (const mesh of view.batches.flatMap(({ meshes }) => meshes)) {
      const { center, extent } = view.boundsOf(mesh);
      const world = mesh.getWorldMatrix();
      const size = extent.reduce(
        (sum, half, i) => sum + half * Math.hypot(world[4 * i], world[4 * i + 1], world[4 * i + 2]),
        0,
      );
      if (vec3.distance(eye, vec3.transformMat4([], center, world)) - size > limit) view.hide(mesh);
    }
  },
};
