import type { BackendName, CompiledProgram } from '@biprism/device';
import type { MeshData } from '@biprism/mesh';
import { createRenderer, type Camera, type Renderer, type RendererOptions, type Scene } from '@biprism/scene';
import { expect, onTestFinished } from 'vitest';
import { commands } from 'vitest/browser';
import { programModule } from '../../shader/src/output/program-module.js';

export const backends: BackendName[] = ['webgl2', 'webgpu'];

export const black = [0, 0, 0, 255];
export const red = [255, 0, 0, 255];
export const green = [0, 255, 0, 255];
export const blue = [0, 0, 255, 255];

/** A colour to within the rounding of 8 bits. */
export const about = (...color: number[]) =>
  color.map((value) => expect.toSatisfy((got: number) => Math.abs(got - value) <= 1, `about ${value}`));

export function compile(vertex: string, fragment: string): Promise<CompiledProgram> {
  const sources = { 'lit.vert': `#version 330\n${vertex}`, 'lit.frag': `#version 330\nout vec4 result;\n${fragment}` };
  return (commands as unknown as { compileGlsl(sources: object): Promise<CompiledProgram> }).compileGlsl(sources);
}

/** As a production build ships it. */
export async function minified(program: CompiledProgram): Promise<CompiledProgram> {
  const module = `data:text/javascript,${encodeURIComponent(programModule(program, { minify: true }))}`;
  return (await import(/* @vite-ignore */ module)).default;
}

export const placed = 'uniform mat4 mvp; in vec4 position; void main() { gl_Position = mvp * position; }';

let flat: Promise<CompiledProgram> | undefined;
/** Paints `color`, which starts as white. */
export const flatProgram = () =>
  (flat ??= compile(placed, 'uniform vec4 color = vec4(1); void main() { result = color; }'));

/** From −1 to 1 in x and y, counter-clockwise. */
export const square = (): MeshData => ({
  attributes: { position: { data: new Float32Array([-1, -1, 1, -1, 1, 1, -1, 1]), size: 2 } },
  commands: [{ primitive: 'triangle-fan' }],
});

/** A renderer that lasts for this test. Its canvas is 4 × 1 unless told otherwise. */
export async function open(backend: BackendName, options: Partial<RendererOptions> = {}): Promise<Renderer> {
  const renderer = await createRenderer({ canvas: new OffscreenCanvas(4, 1), antialias: false, backend, ...options });
  onTestFinished(() => renderer.dispose());
  expect(renderer.backend).toBe(backend);
  return renderer;
}

/** Draws, and gives each pixel's RGBA from the bottom-left on. It fails on a validation error. */
export async function draw(renderer: Renderer, scene: Scene, camera?: Camera): Promise<number[][]> {
  renderer.render(scene, camera);
  const bytes = await renderer.device.read();
  await renderer.device.finish();
  return Array.from({ length: bytes.length / 4 }, (_, i) => [...bytes.subarray(4 * i, 4 * i + 4)]);
}

/** Puts a `square` on one pixel of the 4 × 1 canvas. */
export const onPixel = (x: number) => ({ position: [x / 2 - 0.75, 0, 0], scale: [0.25, 1, 1] });

/** Draws, and says what that took. */
export function cost(renderer: Renderer, scene: Scene, camera?: Camera) {
  const read = () => ({ ...renderer.device.statistics, ...renderer.statistics });
  const before = read();
  renderer.render(scene, camera);
  const after = read();
  const since = (name: keyof typeof after): number => after[name] - before[name];
  return {
    draws: since('draws'),
    triangles: since('triangles'),
    culled: since('culled'),
    written: since('writtenInstances'),
  };
}
