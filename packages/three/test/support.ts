// Draws one scene with WebGLRenderer and ShaderMaterial, and with WebGPURenderer and GlslMaterial on each backend.
import { GlslMaterial } from '@biprism/three';
import { RawShaderMaterial, ShaderMaterial, WebGLRenderer } from 'three';
import * as THREE from 'three/webgpu';
import { expect } from 'vitest';
import { commands } from 'vitest/browser';

export const size = 64;
export const backends = ['webgl2', 'webgpu'];

const renderers = new Map();

async function open(kind, options) {
  const renderer =
    kind === 'reference'
      ? new WebGLRenderer({ alpha: true, ...options })
      : await new THREE.WebGPURenderer({ forceWebGL: kind === 'webgl2', ...options }).init();
  if (kind !== 'reference') expect(!!renderer.backend.isWebGPUBackend).toBe(kind === 'webgpu');
  renderer.setSize(size, size);
  return renderer;
}

export function rendererFor(kind, options = {}) {
  const key = JSON.stringify([kind, options]);
  if (!renderers.has(key)) renderers.set(key, open(kind, options));
  return renderers.get(key);
}

export const passUv = `varying vec2 vUv;
void main() { vUv = uv; gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }`;

const programs = new Map();

/** What the plugin does for an inline shader. */
export function compile({ vertexShader = passUv, fragmentShader, defines = {} }) {
  const macros = Object.entries(defines).filter(([, value]) => value !== false);
  const options = { defines: Object.fromEntries(macros.map(([name, value]) => [name, String(value)])) };
  const key = JSON.stringify([vertexShader, fragmentShader, options]);
  if (!programs.has(key))
    programs.set(key, commands.compileGlsl({ 'a.vert': vertexShader, 'a.frag': fragmentShader }, options));
  return programs.get(key);
}

async function materialFor(kind, { raw, vertexShader = passUv, fragmentShader, ...rest }) {
  if (kind === 'reference')
    return new (raw ? RawShaderMaterial : ShaderMaterial)({ vertexShader, fragmentShader, ...rest });
  return new GlslMaterial({ program: await compile({ vertexShader, fragmentShader, ...rest }), ...rest });
}

/** As a grey page shows the canvas. */
function shown(canvas) {
  const context = new OffscreenCanvas(size, size).getContext('2d', { willReadFrequently: true });
  context.fillStyle = 'rgb(32 32 32)';
  context.fillRect(0, 0, size, size);
  context.drawImage(canvas, 0, 0);
  return context.getImageData(0, 0, size, size).data;
}

/** The camera sees −1 to 1 at z = 0. `fill` may give another, or a function that draws the frame. Anything logged is a failure. */
export async function draw(kind, fill, { options, warns } = {}) {
  const renderer = await rendererFor(kind, options);
  Object.assign(renderer, { toneMapping: THREE.NoToneMapping, toneMappingExposure: 1, outputColorSpace: 'srgb' });
  renderer.setRenderTarget(null);
  renderer.setViewport(0, 0, size, size);
  renderer.setClearColor(0, 1);
  const scene = new THREE.Scene();
  const camera = new THREE.PerspectiveCamera(90, 1, 0.1, 10).translateZ(1);
  const material = (parameters) => materialFor(kind, parameters);
  const mesh = async (parameters, geometry = new THREE.PlaneGeometry(2, 2)) =>
    new THREE.Mesh(geometry, await material(parameters));
  const add = async (...given) => scene.add(await mesh(...given)).children.at(-1);

  const logged = [];
  const { warn, error } = console;
  console.warn = console.error = (...words) => logged.push(words.join(' '));
  try {
    const result = await fill({ renderer, scene, camera, material, mesh, add, kind });
    renderer.setRenderTarget(null);
    if (typeof result === 'function') result();
    else renderer.render(scene, result?.isCamera ? result : camera);
    const pixels = shown(renderer.domElement);
    await renderer.backend?.device?.queue.onSubmittedWorkDone();
    if (warns) expect(logged[0]).toMatch(warns);
    else if (kind !== 'reference') expect(logged).toEqual([]);
    return pixels;
  } finally {
    Object.assign(console, { warn, error });
  }
}

/** Red, green and blue, with y from the bottom as in `gl_FragCoord`. */
export const pixelAt = (pixels, x, y) => [...pixels.slice(4 * (size * (size - 1 - y) + x)).slice(0, 3)];

export const near = (color, slack = 2) =>
  color.map((part) => expect.toSatisfy((value) => Math.abs(value - part) <= slack, `within ${slack} of ${part}`));

export const colorCount = (pixels) => new Set(new Uint32Array(pixels.buffer)).size;

/** The share of pixels that are off by more than 8/255. */
export function difference(a, b) {
  let count = 0;
  for (let at = 0; at < a.length; at += 4) count += Number([0, 1, 2].some((c) => Math.abs(a[at + c] - b[at + c]) > 8));
  return count / size ** 2;
}

/** Holds both backends to WebGLRenderer's picture, which must show something, and gives all three. */
export async function compare(fill, settings) {
  const pictures = [await draw('reference', fill, settings)];
  for (const backend of backends) pictures.push(await draw(backend, fill, settings));
  if (import.meta.env.VITE_PICTURES) await save(pictures);
  expect(colorCount(pictures[0]), 'colours in the reference').toBeGreaterThan(1);
  for (const [index, backend] of backends.entries())
    expect.soft(difference(pictures[0], pictures[index + 1]), backend).toBeLessThanOrEqual(0.01);
  return pictures;
}

/** Side by side, in the folder that VITE_PICTURES names. */
async function save(pictures) {
  const canvas = Object.assign(document.createElement('canvas'), { width: 3 * size, height: size });
  pictures.forEach((pixels, index) =>
    canvas.getContext('2d').putImageData(new ImageData(pixels, size), index * size, 0),
  );
  const name = expect.getState().currentTestName.replace(/\W+/g, '-').slice(0, 60);
  await commands.writeFile(`${import.meta.env.VITE_PICTURES}/${name}.png`, canvas.toDataURL().split(',')[1], 'base64');
}

/** Smooth, and unlike itself when turned or mirrored. */
export function picture(seed = 0, side = 32) {
  const data = new Uint8Array(4 * side * side);
  for (let at = 0; at < side * side; at++) {
    const [u, v] = [(at % side) / side, Math.floor(at / side) / side];
    const spot = Math.exp(-40 * ((u - 0.3 - 0.1 * seed) ** 2 + (v - 0.7) ** 2));
    data.set([40 + 200 * u, 30 + 190 * v, 20 + 110 * spot + 55 * (1 + Math.sin(9 * u + 5 * v + seed)), 255], 4 * at);
  }
  const filters = { minFilter: THREE.LinearFilter, magFilter: THREE.LinearFilter };
  return Object.assign(new THREE.DataTexture(data, side, side), { ...filters, needsUpdate: true });
}
