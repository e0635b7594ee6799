import { box } from '@biprism/mesh';
import { Mesh } from '@biprism/scene';
import { LambertMaterial } from '@biprism/scene/materials';
import { biprismStage } from './biprism-stage.js';
import { turn } from './layout.js';

export default async function (canvas, backend, layout) {
  const { scene, ...stage } = await biprismStage(canvas, backend, layout);
  const geometries = layout.sizes.map(([width, height, depth]) => box({ width, height, depth }));
  const materials = layout.colors.map((color) => new LambertMaterial({ color, cull: 'back' }));
  const nodes = layout.objects.map(({ position, size, color }) =>
    scene.add(new Mesh(geometries[size], materials[color], { position })),
  );
  return {
    ...stage,
    move() {
      for (const node of nodes) node.rotateY(turn);
    },
  };
}
