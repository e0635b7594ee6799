import { box, torus, type MeshData } from '@biprism/mesh';
import { Material, Mesh, Scene, SceneNode, type Cell, type Cells } from '@biprism/scene';
import { knot } from '../../shared/knot.js';
import { accents, ivory, type Color } from '../../shared/palette.js';
import glass from './glass.glsl';
import program from './plaster.glsl';

/** Twelve rooms, each 8 by 8, with a door in every inner wall. Returns the statues. */
export function buildMuseum(scene: Scene, cells: Cells): Mesh[] {
  // The building itself is never culled, so that the map always shows it.
  const [plaster, glaze] = [Infinity, 0].map((boundsMargin) => new Material({ program, cull: 'back', boundsMargin }));
  const [block, figure] = [box(), knot(48, 6)];
  const build = (position: number[], scale: number[], color: Color = [0.62, 0.68, 0.84]): Mesh =>
    scene.add(new Mesh(block, plaster, { position, scale, uniforms: { color } }));

  /** A wall along x or z. One that has rooms on both sides gets a door, and that a portal. */
  function wall(x: number, z: number, [alongX, alongZ]: number[], room?: Cell, other?: Cell): void {
    const at = (along: number, y: number): number[] => [x + along * alongX, y, z + along * alongZ];
    const size = (length: number): number[] => [0.3 + length * alongX, 3.4, 0.3 + length * alongZ];
    if (!room || !other) return void build(at(0, 1.7), size(8));
    for (const side of [-1, 1]) build(at(2.9 * side, 1.7), size(2.2));
    cells.connect(room, other, [at(-1.65, 0), at(1.65, 0), at(1.65, 3.4), at(-1.65, 3.4)]);
  }

  build([0, -0.1, 0], [24, 0.2, 32], [0.13, 0.16, 0.24]);
  const statues: Mesh[] = [];
  const rooms: Cell[] = [];
  for (let i = 0; i < 12; i++) {
    const [column, row] = [i % 3, Math.floor(i / 3)];
    const [x, z, color] = [8 * column - 8, 8 * row - 12, accents[(row + 3 * column + 2) % 4]];
    const node = scene.add(new SceneNode({ position: [x, 0, z] }));
    rooms.push(cells.add(node, { min: [x - 4, 0, z - 4], max: [x + 4, 3.4, z + 4] }));
    for (const across of [-2.8, -1.2, 1.2, 2.8]) {
      for (const deep of [-2.4, 0.8]) {
        const place = { position: [across, 1, deep], scale: 0.55, uniforms: { color } };
        statues.push(node.add(new Mesh(figure, glaze, place)).setEuler(-0.7, 0, across + deep));
      }
    }
    // No portal knows of this screen. Only a query can find what it hides.
    build([x + (row % 2 ? -2.1 : 2.1), 1.1, z - 1.2], [3, 2.2, 0.2], [0.36, 0.43, 0.62]);
    wall(x, z - 4, [1, 0], rooms[i], rooms[i - 3]);
    wall(x - 4, z, [0, 1], rooms[i], column > 0 ? rooms[i - 1] : undefined);
    if (row === 3) wall(x, z + 4, [1, 0]);
    if (column === 2) wall(x + 4, z, [0, 1]);
  }
  return statues;
}

/** What only the map shows: a ring for each statue, and a wedge for the visitor's view, whose sides slope by `spread`. */
export function buildMarks(statues: readonly Mesh[], spread: number): { marks: Scene; wedge: SceneNode } {
  const marks = new Scene();
  const material = new Material({ program: glass, blend: 'alpha' });
  const ring = torus({ radius: 0.66, tube: 0.06, segments: 16, tubeSegments: 3 });
  for (const statue of statues) {
    marks.add(new Mesh(ring, material, { position: statue.getWorldPosition(), uniforms: { tint: [...ivory, 0.25] } }));
  }
  const reach = 50 * spread;
  const view: MeshData = {
    attributes: { position: { data: Float32Array.of(0, -1.7, 0, reach, -1.7, -50, -reach, -1.7, -50), size: 3 } },
    commands: [{ primitive: 'triangles' }],
  };
  return { marks, wedge: marks.add(new Mesh(view, material, { uniforms: { tint: [0.7, 0.85, 1, 0.17] } })) };
}
