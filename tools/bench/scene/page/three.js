import { turn } from './layout.js';
import { threeStage } from './three-stage.js';

export default async function (canvas, backend, layout) {
  const { THREE, scene, geometries, materials, ...stage } = await threeStage(canvas, backend, layout);
  const nodes = layout.objects.map(({ position, size, color }) => {
    const node = new THREE.Mesh(geometries[size], materials[color]);
    node.position.set(...position);
    scene.add(node);
    return node;
  });
  return {
    ...stage,
    move() {
      for (const node of nodes) node.rotateY(turn);
    },
  };
}
