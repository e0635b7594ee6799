import { box } from '@biprism/mesh';
import { createRenderer, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import { AmbientLight, DirectionalLight, LambertMaterial } from '@biprism/scene/materials';
import { fov, lightFrom, turn } from './layout.js';

export default async function (canvas, backend, { sizes, colors, objects, distance, far }) {
  const renderer = await createRenderer({ canvas, backend, antialias: false });
  const scene = new Scene();
  scene.add(new AmbientLight({ intensity: 0.2 }));
  scene.add(new DirectionalLight({ position: lightFrom }));
  const camera = new PerspectiveCamera({ fov: (fov * Math.PI) / 180, near: 1, far, position: [0, 0, distance] });
  const geometries = sizes.map(([width, height, depth]) => box({ width, height, depth }));
  const materials = colors.map((color) => new LambertMaterial({ color, cull: 'back' }));
  const nodes = objects.map(({ position, size, color }) =>
    scene.add(new Mesh(geometries[size], materials[color], { position })),
  );
  return {
    move() {
      for (const node of nodes) node.rotateY(turn);
    },
    moveCamera: (x) => camera.setPosition(x, 0, distance),
    render: () => renderer.render(scene, camera),
  };
}
