import { box, cone, cylinder, sphere, torus, type MeshData } from '@biprism/mesh';
import { Material, Mesh, SceneNode, type NodeOptions } from '@biprism/scene';
import type { ReadonlyVec3 } from 'gl-matrix';
import { amber, blue, ivory, rose, teal, type Color } from '../../shared/palette.js';
import program from '../../shared/solid.glsl';

const quarter = Math.PI / 2;

function part(shape: MeshData, color: Color, options?: NodeOptions): Mesh {
  return new Mesh(shape, new Material({ program, cull: 'back' }), { ...options, uniforms: { color } });
}

/** Its nose points along −z, and ends in a rose ball 1 unit out. */
export function buildAircraft(): SceneNode {
  const aircraft = new SceneNode();
  const [fin, ball] = [cone({ segments: 4 }), sphere()];
  aircraft.add(part(ball, ivory, { scale: [0.36, 0.36, 1.95] }));
  aircraft.add(part(ball, rose, { position: [0, 0, -1], scale: 0.2 }));
  aircraft.add(part(ball, blue, { position: [0, 0.13, -0.4], scale: [0.2, 0.22, 0.5] }));
  aircraft.add(part(fin, amber, { scale: [2, 1.1, 0.1] })).rotateX(-quarter);
  aircraft.add(part(fin, amber, { position: [0, 0, 0.7], scale: [0.9, 0.45, 0.06] })).rotateX(-quarter);
  aircraft.add(part(box(), amber, { position: [0, 0.25, 0.75], scale: [0.04, 0.5, 0.24] })).rotateX(0.4);
  return aircraft;
}

/** Three rings, each hung in the last by two pins on the axis that it turns about. */
export function buildGimbal(parent: SceneNode): Record<'outer' | 'middle' | 'inner', SceneNode> {
  const pin = cylinder({ radius: 0.065, height: 0.24 });
  function ring(holder: SceneNode, color: Color, radius: number, [x, y, z]: [number, number, number]): SceneNode {
    const pivot = holder.add(new SceneNode());
    // As modelled, the ring lies level with its pins along x.
    const body = pivot.add(part(torus({ radius, tube: 0.04, segments: 72, tubeSegments: 10 }), color));
    body.rotateZ(z).rotateY(y).rotateX(x);
    for (const side of [-1, 1])
      body.add(part(pin, color, { position: [side * (radius + 0.08), 0, 0] })).rotateZ(quarter);
    return pivot;
  }
  const outer = ring(parent, blue, 1.7, [quarter, 0, quarter]);
  const middle = ring(outer, teal, 1.52, [0, 0, 0]);
  return { outer, middle, inner: ring(middle, amber, 1.34, [quarter, quarter, 0]) };
}

/** A rod along z, with a ring about it. */
export function buildAxle(): SceneNode {
  const axle = new SceneNode();
  axle.add(part(cylinder({ radius: 0.03, height: 3.6 }), teal)).rotateX(quarter);
  axle.add(part(torus({ radius: 1.52, tube: 0.04, segments: 72, tubeSegments: 10 }), teal)).rotateX(quarter);
  return axle;
}

/** Adds a row of dots, and gives a function that lays them along a path from 0 to 1. */
export function buildTrail(parent: SceneNode): (path: (share: number) => ReadonlyVec3) => void {
  const dot = sphere({ radius: 0.03, segments: 10 });
  const dots = Array.from({ length: 25 }, () => parent.add(part(dot, rose)));
  return (path) => dots.forEach((each, i) => each.setPosition(path(i / 24)));
}
