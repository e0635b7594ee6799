import type { BackendName } from '@biprism/device';
import { fullScreenPass, Material, type Renderer, type Texture } from '@biprism/scene';
import { expect } from 'vitest';
import { compile, open } from '../support.js';

/** The colours of each `quarters` fixture: top left, top right, bottom left and bottom right. */
export const quarters = [
  [230, 120, 30, 255],
  [20, 200, 60, 255],
  [40, 80, 220, 255],
  [128, 128, 128, 255],
];
export const flipped = [2, 3, 0, 1].map((index) => quarters[index]);
export const middles = [0.25, 0.75].flatMap((v) => [0.25, 0.75].map((u) => [u, v, 0]));

export const fixture = (name: string) => new URL(`./fixtures/${name}`, import.meta.url);
export const bytesOf = async (name: string) => new Uint8Array(await (await fetch(fixture(name))).arrayBuffer());

export const toLinear = (color: number[]) =>
  color.map((byte, index) => (index === 3 ? byte : 255 * ((byte / 255 + 0.055) / 1.055) ** 2.4));

export const near = (colors: number[][], tolerance = 1) =>
  colors.map((color) =>
    color.map((value) => expect.toSatisfy((got: number) => Math.abs(got - value) <= tolerance, `about ${value}`)),
  );

const programs = {};
const programFor = (type: string) =>
  (programs[type] ??= compile(
    'in vec4 position; void main() { gl_Position = position; }',
    `uniform sampler${type} map; uniform vec3 at[8]; uniform float level, gain;
    void main() { result = textureLod(map, at[int(gl_FragCoord.x)]${type === '2D' ? '.xy' : ''}, level) * vec4(vec3(gain), 1); }`,
  ));

export const openProbe = (backend: BackendName, options = {}) =>
  open(backend, { canvas: new OffscreenCanvas(8, 1), transparent: true, ...options });

/** What a shader reads at up to 8 places, as bytes. */
export async function probe(renderer: Renderer, map: Texture, { at = middles, type = '2D', level = 0, gain = 1 } = {}) {
  const places = Array.from({ length: 8 }, (_, index) => at[index] ?? [1, 1, 1]).flat();
  const material = new Material({ program: await programFor(type), uniforms: { map, at: places, level, gain } });
  renderer.renderPasses([fullScreenPass(material)]);
  const bytes = await renderer.device.read();
  await renderer.device.finish();
  return at.map((_, index) => [...bytes.subarray(4 * index, 4 * index + 4)]);
}
