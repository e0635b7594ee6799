import { cylinder } from '@biprism/mesh';
import { Mesh, PerspectiveCamera, SceneNode } from '@biprism/scene';
import { Environment, Shadow } from '@biprism/scene/lighting';
import { DirectionalLight, LambertMaterial } from '@biprism/scene/materials';
import type { Extent } from './survey.js';

/** A camera, light and a floor. They take the model's place and size, so any model fills the picture. */
export class Studio extends SceneNode {
  extent: Extent = { middle: [0, 0, 0], min: [-1, -1, -1], radius: 1 };
  readonly camera = this.add(new PerspectiveCamera());
  readonly #floor = this.add(
    new Mesh(cylinder({ radius: 1.1, height: 0.04, segments: 64 }), new LambertMaterial({ color: [0.16, 0.18, 0.22] })),
  );

  constructor() {
    super();
    this.add(new Environment({ intensity: 0.6, size: 128 }));
    const shadow = new Shadow({ size: 1024, cascades: 1, softness: 1.5 });
    this.add(new DirectionalLight({ position: [-0.6, 3, 1.2], intensity: 0.7, shadow }));
  }

  arrange(zIsUp: boolean, hasFloor: boolean): void {
    const { middle, min, radius } = this.extent;
    const up = zIsUp ? 2 : 1;
    this.setPosition(middle).setScale(radius);
    this.setEuler(zIsUp ? Math.PI / 2 : 0, 0, 0);
    // A hair lower than the model, which may be flat.
    this.#floor.setPosition(0, (min[up] - middle[up]) / radius - 0.022, 0).visible = hasFloor;
    // The model's own lamps fade over distances as the camera measures them, so it keeps the model's units.
    Object.assign(this.camera.setScale(1 / radius), { near: 0.01 * radius, far: 30 * radius });
  }
}
