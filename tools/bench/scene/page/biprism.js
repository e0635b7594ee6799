import { createRenderer, Mesh, PerspectiveCamera, Scene, SceneNode, Texture } from '@biprism/scene';
import { lighting, Shadow } from '@biprism/scene/lighting';
import {
  AmbientLight,
  DirectionalLight,
  LambertMaterial,
  PointLight,
  TexturedLambertMaterial,
} from '@biprism/scene/materials';
import { textureSize } from './scenes.js';
import { ambientLight, canvasSize, fov, lightFrom, shadowSize, sunlight } from './setting.js';

function materialOf({ color, opacity, texels }) {
  if (!texels) return new LambertMaterial({ color, ...(opacity && { opacity }) });
  const map = new Texture({ data: texels, width: textureSize, height: textureSize, format: 'rgba8unorm-srgb' });
  return new TexturedLambertMaterial({ color, map });
}

export default async function (canvas, backend, { shapes, surfaces, shadows, lamps, camera: { distance, far } }) {
  const renderer = await createRenderer({ canvas, backend, antialias: false });
  const scene = new Scene();
  scene.add(new AmbientLight({ intensity: ambientLight }));
  const shadow = shadows && new Shadow({ size: shadowSize, cascades: 1 });
  scene.add(new DirectionalLight({ position: lightFrom, intensity: sunlight, shadow }));
  for (const lamp of lamps ?? []) scene.add(new PointLight(lamp));
  if (lamps) scene.use(lighting);
  const radians = (fov * Math.PI) / 180;
  const camera = new PerspectiveCamera({ fov: radians, near: 1, far, position: [0, 0, distance] });
  const materials = surfaces.map(materialOf);
  return {
    scene,
    materials,
    add({ shape, surface, position, scale }, parent = scene) {
      const options = { position, scale };
      return parent.add(
        shape === undefined ? new SceneNode(options) : new Mesh(shapes[shape], materials[surface], options),
      );
    },
    remove: (node) => node.removeFromParent(),
    place: (node, x, y, z) => node.setPosition(x, y, z),
    turn: (node, angle) => node.rotateY(angle),
    moveCamera: (x) => camera.setPosition(x, 0, distance),
    nudge: (x, y) => camera.setEuler((y * radians) / canvasSize, (x * radians) / canvasSize, 0),
    render: () => renderer.render(scene, camera),
  };
}
