// Draws one scene with GlslMaterial and with TSL, in alternate frames of one renderer.
import { GlslMaterial } from '@biprism/three';
import * as TSL from 'three/tsl';
import * as THREE from 'three/webgpu';
import { median } from '../timing.js';
import { tsl } from './materials.js';

const size = 512;
const map = new THREE.DataTexture(
  Uint8Array.from({ length: 64 }, (_, at) => 255 - ((at * 53) % 128)),
  4,
  4,
);
map.needsUpdate = true;
const tintOf = (index) => new THREE.Color().setHSL((index * 0.618) % 1, 0.6, 0.6);

/** Each gives the materials, and a function that sets their time. */
const makers = {
  glsl({ program, materials }) {
    const time = { value: 0 };
    const make = (_, index) =>
      new GlslMaterial({ program, uniforms: { time, tint: { value: tintOf(index) }, map: { value: map } } });
    return [Array.from({ length: materials }, make), time];
  },
  // One graph serves all materials, and the time is uploaded once for each render.
  tsl({ shader, materials }) {
    const time = TSL.uniform(0).setGroup(TSL.renderGroup);
    const nodes = tsl[shader](TSL, { time, tint: TSL.materialColor.rgb, map: TSL.texture(map) });
    const make = (_, index) => Object.assign(new THREE.NodeMaterial(), nodes, { color: tintOf(index) });
    return [Array.from({ length: materials }, make), time];
  },
};

function sceneOf(maker, settings) {
  const { count, moves } = settings;
  const [materials, time] = maker(settings);
  const side = Math.ceil(Math.sqrt(count));
  const geometry = count > 1 ? new THREE.BoxGeometry() : new THREE.PlaneGeometry(2, 2);
  const scene = new THREE.Scene();
  for (let at = 0; at < count; at++) {
    const mesh = new THREE.Mesh(geometry, materials[at % materials.length]);
    mesh.position.set((2 * (at % side) + 1) / side - 1, (2 * Math.floor(at / side) + 1) / side - 1, 0);
    mesh.scale.setScalar(1 / side);
    scene.add(mesh);
  }
  function advance(frame) {
    time.value = frame / 60;
    if (moves) for (const mesh of scene.children) mesh.rotation.x = frame / 60;
  }
  return { scene, advance, main: [], total: [] };
}

window.race = async (json) => {
  const settings = JSON.parse(json);
  const renderer = await new THREE.WebGPURenderer({ forceWebGL: settings.backend === 'webgl2' }).init();
  const { device, gl } = renderer.backend;
  if (!!device !== (settings.backend === 'webgpu')) throw new Error(`This browser has no ${settings.backend}.`);
  renderer.setSize(size, size);
  const camera = new THREE.PerspectiveCamera(90, 1, 0.1, 10).translateZ(1);
  const finish = () =>
    device?.queue.onSubmittedWorkDone() ?? gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  const runs = Object.entries(makers).map(([name, maker]) => ({ name, ...sceneOf(maker, settings) }));
  const warmUp = 10;
  for (let frame = 0; frame < warmUp + settings.frames; frame++) {
    for (const run of frame % 2 ? runs : runs.toReversed()) {
      await new Promise(requestAnimationFrame);
      run.advance(frame);
      const start = performance.now();
      renderer.render(run.scene, camera);
      run.main.push(performance.now() - start);
      if (frame === warmUp - 1) run.picture = renderer.domElement.toDataURL();
      await finish();
      run.total.push(performance.now() - start);
    }
  }
  return runs.map(({ main, total, picture }) => ({
    main: median(main.slice(warmUp)),
    total: median(total.slice(warmUp)),
    picture,
  }));
};
