// Every shader of three/examples/jsm/shaders, and Sky and Water, with inputs on which each shows what it does.
import { UniformsUtils } from 'three';
import { Sky } from 'three/addons/objects/Sky.js';
import { Water } from 'three/addons/objects/Water.js';
import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { backends, colorCount, compare, draw, picture, size } from './support.js';

const modules = import.meta.glob('../../../node_modules/three/examples/jsm/shaders/*.js', {
  eager: true,
  exhaustive: true,
});
const shaders = Object.entries(modules).flatMap(([path, exported]) =>
  Object.entries(exported)
    .filter(([, { fragmentShader }]) => fragmentShader)
    .map(([name, shader]) => [`${path.split('/').at(-1)} ${name}`, shader]),
);

const { Vector2, Vector3 } = THREE;
const eye = new THREE.PerspectiveCamera(60, 1, 1, 10);
const list = (count, make) => Array.from({ length: count }, (_, at) => make(at));

function texture(texel) {
  const data = list(size * size, (at) => texel(((at % size) + 0.5) / size, (Math.floor(at / size) + 0.5) / size));
  const made = new THREE.DataTexture(new Float32Array(data.flat()), size, size, THREE.RGBAFormat, THREE.FloatType);
  return Object.assign(made, { needsUpdate: true });
}

/** A floor that leans away, with a disc in front. It gives edges, depth and normals to the effects that need them. */
const inDisc = (u, v) => Math.hypot(u - 0.45, v - 0.55) < 0.25;
const depth = () => texture((u, v) => [inDisc(u, v) ? 0.68 : 0.5 + 0.4 * v, 0, 0, 1]);
const normals = () => texture((u, v) => (inDisc(u, v) ? [0.5, 0.5, 1, 1] : [0.5, 0.97, 0.67, 1]));
const photo = () =>
  texture((u, v) => (inDisc(u, v) ? [1, 0.9 - u, 0.8, 1] : [0.6 * u, 0.5 * v, 0.2 + 0.2 * Math.sin(20 * u), 1]));

function volume() {
  const data = list(
    512,
    (at) => 255 * Math.exp(-0.1 * (((at % 8) - 3) ** 2 + (((at >> 3) % 8) - 4) ** 2 + ((at >> 6) - 3) ** 2)),
  );
  const filters = { minFilter: THREE.LinearFilter, magFilter: THREE.LinearFilter };
  return Object.assign(new THREE.Data3DTexture(new Uint8Array(data), 8, 8, 8), {
    ...filters,
    format: THREE.RedFormat,
    needsUpdate: true,
  });
}

/** By the uniform's name. The passes of three.js set these, so their defaults draw little or nothing. */
const inputs = () => ({
  ...{ tDiffuse: photo(), tColor: photo(), tDepth: depth(), tNormal: normals() },
  ...{
    cameraNear: 1,
    cameraFar: 10,
    nearClip: 1,
    farClip: 10,
    znear: 1,
    zfar: 10,
    cameraRange: 9,
    mNear: 0.5,
    mFar: 1.5,
  },
  ...{ cameraProjectionMatrix: eye.projectionMatrix, cameraInverseProjectionMatrix: eye.projectionMatrixInverse },
  cameraProjectionMatrixInverse: eye.projectionMatrixInverse,
  ...{ width: size, height: size, textureWidth: size, textureHeight: size, size: new Vector2(size, size) },
  kernel: list(32, (at) => new Vector3(Math.cos(at), Math.sin(at), 0.5).multiplyScalar(at / 40)),
  cKernel: list(25, () => 1 / 25),
  sampleUvOffsets: list(5, (at) => new Vector2(0, at / size)),
  sampleWeights: list(5, (at) => 1 - at / 5),
  ...{ kernelRadius: 4, maxDistance: 3, luminosityThreshold: 0.2, hue: 0.3, contrast: 0.3, h: 0.02, v: 0.02 },
  ...{ uDirLightPos: new Vector3(0.5, 0.5, 0.7), color: new THREE.Color(0.8, 0.6, 0.9) },
  textureMatrix: new THREE.Matrix4().makeScale(0.5, 0.5, 1).setPosition(0.5, 0.5, 0),
  currentProjectionViewMatrix: new THREE.Matrix4().makeRotationZ(0.4),
  ...{ u_size: new Vector3(8, 8, 8), u_clim: new Vector2(0, 1), u_data: volume() },
});

function uniformsOf(name, { uniforms = {}, fragmentShader }) {
  const given = inputs();
  const copy = UniformsUtils.clone(uniforms);
  for (const [index, [key, uniform]] of Object.entries(copy).entries()) {
    if (key in given) uniform.value = given[key];
    else if (RegExp(`sampler2D\\s+${key}\\b`).test(fragmentShader)) uniform.value = picture(index % 4);
  }
  // Some take a pixel's size under this name, and the rest the picture's.
  copy.resolution?.value.setScalar(/FXAA|SMAA/.test(name) ? 1 / size : size);
  if (copy.heightMap) Object.assign(copy, { heightMap: { value: photo() }, height: { value: 0.05 } });
  return copy;
}

function geometryOf(name, { vertexShader }) {
  if (name.includes('Volume')) return new THREE.BoxGeometry(8, 8, 8).translate(3.5, 3.5, 3.5);
  const isEffect = /vUv\s*=/i.test(vertexShader);
  return isEffect ? new THREE.PlaneGeometry(2, 2) : new THREE.TorusKnotGeometry(0.4, 0.15);
}

const lit = shaders.filter(([, { uniforms }]) => uniforms?.directionalLights);

test('the collection is there, and at most one in twenty needs lights', () => {
  expect(shaders.length).toBeGreaterThan(60);
  expect(lit.length / shaders.length).toBeLessThan(0.05);
});

// They use a word of GLSL ES 3.00 as a name.
const invalid = shaders.filter(([, { fragmentShader }]) => /(vec3 sample|sampler2D texture);/.test(fragmentShader));

test.each(invalid)('%s draws nothing in WebGLRenderer itself', async (name, shader) => {
  const { vertexShader, fragmentShader } = shader;
  const pixels = await draw('reference', ({ add }) =>
    add({ vertexShader, fragmentShader, uniforms: uniformsOf(name, shader) }),
  );
  expect(colorCount(pixels)).toBe(1);
});

test.each(shaders.filter((one) => !lit.includes(one) && !invalid.includes(one)))('%s', (name, shader) =>
  compare(async ({ add }) => {
    const { vertexShader, fragmentShader, defines } = shader;
    // These are left to whoever makes the material.
    const chosen = name.includes('Shader2.js')
      ? { RINGS: 2, SAMPLES: 3 }
      : defines?.MAX_STEP === 0 && { MAX_STEP: size };
    const raw = /attribute vec3 position/.test(vertexShader);
    const parameters = { raw, vertexShader, fragmentShader, defines: { ...defines, ...chosen } };
    const side = name.includes('Volume') ? THREE.BackSide : THREE.FrontSide;
    const mesh = await add({ ...parameters, side, uniforms: uniformsOf(name, shader) }, geometryOf(name, shader));
    if (name.includes('Volume')) mesh.translateX(-0.4).translateY(-0.4).translateZ(-0.8).scale.setScalar(0.125);
  }),
);

test.each(lit)('%s is refused for its lights', async (_, { vertexShader, fragmentShader, uniforms }) => {
  const fill = async ({ add, scene }) => {
    scene.add(new THREE.DirectionalLight());
    await add({ vertexShader, fragmentShader, uniforms, lights: true });
  };
  for (const backend of backends) await draw(backend, fill, { warns: /does not support three.js's light uniforms/ });
});

/** Gives an addon's mesh a material of the same source, with the same uniforms. */
async function carryOver(mesh, material) {
  const { vertexShader, fragmentShader, uniforms, side, depthWrite, fog, lights } = mesh.material;
  return Object.assign(mesh, {
    material: await material({ vertexShader, fragmentShader, uniforms, side, depthWrite, fog, lights }),
  });
}

async function skyFor({ material, renderer, scene }) {
  Object.assign(renderer, { toneMapping: THREE.ACESFilmicToneMapping, toneMappingExposure: 0.5 });
  const sky = await carryOver(new Sky(), material);
  sky.scale.setScalar(8);
  sky.material.uniforms.sunPosition.value.set(0.2, 0.15, -1);
  scene.add(sky);
}

test('Sky', async () => expect(colorCount((await compare(skyFor))[0])).toBeGreaterThan(100));

/** Water's script draws its mirror through WebGLRenderer's state, and clips it by a matrix for OpenGL's depth. */
function portMirror(water) {
  const drawMirror = water.onBeforeRender;
  water.onBeforeRender = (renderer, scene, camera) => {
    const toOwnDepth = new THREE.Matrix4();
    if (renderer.backend.isWebGPUBackend) toOwnDepth.makeScale(1, 1, 0.5).setPosition(0, 0, 0.5);
    const seen = camera.clone();
    seen.projectionMatrix.premultiply(toOwnDepth.clone().invert());
    const standIn = {
      ...{ xr: {}, shadowMap: {}, state: { buffers: { depth: { setMask() {} } } } },
      getRenderTarget: () => renderer.getRenderTarget(),
      setRenderTarget: (target) => renderer.setRenderTarget(target),
      render(_, mirror) {
        mirror.coordinateSystem = renderer.coordinateSystem;
        mirror.projectionMatrix.premultiply(toOwnDepth);
        renderer.render(scene, mirror);
      },
    };
    drawMirror(standIn, scene, seen);
  };
}

test('Water, which mirrors the sky', async () => {
  const pictures = await compare(async (tools) => {
    await skyFor(tools);
    const waterNormals = Object.assign(picture(), { wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping });
    const options = { waterNormals, textureWidth: size, textureHeight: size, distortionScale: 0.2, fog: true };
    const water = await carryOver(new Water(new THREE.PlaneGeometry(6, 6), options), tools.material);
    if (tools.kind !== 'reference') portMirror(water);
    tools.scene.add(water.translateY(-0.5).rotateX(-Math.PI / 2));
  });
  expect(colorCount(pictures[0])).toBeGreaterThan(100);
});
