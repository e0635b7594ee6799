import { InstancedMesh } from '@biprism/scene';
import biprism from './biprism.js';

export default async function (canvas, backend, description) {
  const { scene, materials, ...engine } = await biprism(canvas, backend, description);
  const { shapes, count, write } = description;
  const matrices = new Float32Array(16 * count);
  write(matrices, 0);
  const field = scene.add(new InstancedMesh(shapes[0], materials[0], { matrices }));
  return {
    ...engine,
    move(frame) {
      write(matrices, frame);
      field.update();
    },
  };
}
