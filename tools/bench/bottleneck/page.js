// Three scenes, each built to have one bottleneck.
import { box, plane, sphere } from '@biprism/mesh';
import { createRenderer, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import { DirectionalLight, LambertMaterial, MetallicRoughnessMaterial, PointLight } from '@biprism/scene/materials';
import { findBottleneck } from '@biprism/scene/profiler';

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Each fills a scene, and may return its update. */
const scenes = {
  // A few blended layers over the whole view, under eight lights.
  fragment(scene) {
    const material = new MetallicRoughnessMaterial({ opacity: 0.5 });
    repeat(7, (i) => scene.add(new PointLight({ position: [i - 3, 0, 1] })));
    repeat(6, (i) =>
      scene.add(new Mesh(plane(), material, { position: [0, 0, -i / 9], scale: 9 })).rotateX(Math.PI / 2),
    );
  },
  // Dense spheres of a few pixels each.
  vertex(scene) {
    const [dense, material] = [sphere({ segments: 256, rings: 128 }), new LambertMaterial()];
    repeat(4, (i) => scene.add(new Mesh(dense, material, { position: [i / 4, 0, 0], scale: 0.1 })));
  },
  // A few boxes, moved by the gravity of a swarm in which each body pulls on every other.
  cpu(scene) {
    const [cube, material] = [box(), new LambertMaterial()];
    const meshes = repeat(20, () => scene.add(new Mesh(cube, material, { scale: 0.1 })));
    const bodies = Float64Array.from(repeat(4000, Math.sin));
    return () => {
      for (let a = 0; a < bodies.length; a++) {
        let pull = 0;
        for (let b = 0; b < bodies.length; b++) pull += (bodies[b] - bodies[a]) / ((bodies[b] - bodies[a]) ** 2 + 1);
        bodies[a] += pull * 1e-8;
      }
      meshes.forEach((mesh, i) => mesh.setPosition(bodies[i], bodies[i + 20], 0));
    };
  },
};

window.examine = async (name, backend) => {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = 'width: 256px; height: 256px';
  const renderer = await createRenderer({ canvas, backend, antialias: false });
  const scene = new Scene();
  scene.add(new DirectionalLight());
  const update = scenes[name](scene);
  const camera = new PerspectiveCamera({ position: [0, 0, 4] });
  const found = await findBottleneck(renderer, () => {
    update?.();
    renderer.render(scene, camera);
  });
  const drew = (await renderer.device.read()).some((byte, at) => at % 4 === 0 && byte > 0);
  renderer.dispose();
  canvas.remove();
  return { ...found, drew };
};
