// Each engine with its defaults, into a multisampled half-float target. Each gives the picture, and the model alone.
import { createRenderer, PerspectiveCamera, RenderTarget, Scene } from '@biprism/scene';
import { Environment } from '@biprism/scene/lighting';
import { loadModelNode } from '@biprism/scene/model';
import { loadTexture } from '@biprism/scene/textures';
import * as THREE from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { HDRLoader } from 'three/addons/loaders/HDRLoader.js';

async function biprism(environment, backend) {
  const renderer = await createRenderer({ canvas: new OffscreenCanvas(1, 1), backend });
  const scene = new Scene();
  const sky = scene.add(new Environment({ source: await loadTexture(environment) }));
  let texture;
  scene.use({ passesBefore: ({ target }, { gpu }) => void (texture = gpu.get(target.colors[0])) });
  return async (model, { width, height, ...lens }) => {
    const node = scene.add((await loadModelNode(model, { lights: false })).node);
    const target = new RenderTarget({ width, height, color: 'rgba16float', antialias: true });
    const camera = new PerspectiveCamera(lens);
    const pictures = [];
    for (const background of [true, false]) {
      sky.background = background;
      renderer.renderPasses([{ scene, camera, target }]);
      pictures.push(await texture.read());
    }
    node.removeFromParent();
    return pictures;
  };
}

async function three(environment) {
  const renderer = new THREE.WebGLRenderer({ alpha: true });
  const sky = await new (environment.endsWith('.exr') ? EXRLoader : HDRLoader)().loadAsync(environment);
  sky.mapping = THREE.EquirectangularReflectionMapping;
  const prefiltered = new THREE.PMREMGenerator(renderer).fromEquirectangular(sky).texture;
  return async (model, { width, height, fov, near, far, position, target: middle }) => {
    const scene = new THREE.Scene().add((await new GLTFLoader().loadAsync(model)).scene);
    scene.traverse((node) => node.isLight && (node.visible = false));
    scene.environment = prefiltered;
    const target = new THREE.WebGLRenderTarget(width, height, { type: THREE.HalfFloatType, samples: 4 });
    const camera = new THREE.PerspectiveCamera(THREE.MathUtils.radToDeg(fov), width / height, near, far);
    camera.position.set(...position);
    camera.lookAt(...middle);
    return [sky, null].map((background) => {
      scene.background = background;
      renderer.setRenderTarget(target);
      renderer.render(scene, camera);
      const halves = new Uint16Array(4 * width * height);
      renderer.readRenderTargetPixels(target, 0, 0, width, height, halves);
      return Float32Array.from(halves, THREE.DataUtils.fromHalfFloat);
    });
  };
}

/** A page serves one environment, which each contender filters once. */
const ready = {};

window.draw = async (contender, { model, environment, view }) => {
  ready[contender] ??= await (contender === 'three' ? three(environment) : biprism(environment, contender));
  const [picture, alone] = await ready[contender](model, view);
  // As text, so that NaN and infinity arrive too.
  return Array.from(picture, (value, at) => (at % 4 === 3 ? alone[at] : value)).join();
};
