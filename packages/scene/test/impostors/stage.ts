import type { BackendName } from '@biprism/device';
import { createRenderer, Material, Mesh, RenderTarget, Scene } from '@biprism/scene';
import type { Camera, Renderer, SceneNode } from '@biprism/scene';
import { afterAll } from 'vitest';
import { compile, square } from '../support.js';

export const width = 64;
export const height = 48;

export function sceneOf(...nodes: SceneNode[]): Scene {
  const scene = new Scene();
  for (const node of nodes) scene.add(node);
  return scene;
}

/** A renderer that a suite's tests share, as a software GPU is slow to link programs. Its clock is `time`. */
export function sharedStage(backend: BackendName, antialias = false) {
  let opened: Promise<Renderer> | undefined;
  afterAll(async () => (await opened)?.dispose());
  const stage = {
    time: 0,
    renderer: () => {
      const canvas = new OffscreenCanvas(width, height);
      return (opened ??= createRenderer({ canvas, backend, antialias, clock: () => stage.time }));
    },

    /** RGBA bytes from the bottom-left on. It fails on a validation error. */
    async colors(scene: Scene, camera?: Camera): Promise<Uint8Array> {
      const renderer = await stage.renderer();
      renderer.render(scene, camera);
      return read(renderer);
    },

    /** Each pixel's depth, as a pass with no colour at all leaves it. */
    async depths(scene: Scene, camera?: Camera): Promise<number[]> {
      const renderer = await stage.renderer();
      const viewer = sceneOf(new Mesh(square(), await (depthViewer ??= createDepthViewer())));
      renderer.renderPasses([{ scene, camera, target: shadow }, { scene: viewer }]);
      const bytes = await read(renderer);
      return Array.from(new Uint32Array(bytes.buffer), (word) => (word & 0xffffff) / 0xffffff);
    },
  };
  return stage;
}

const shadow = new RenderTarget({ color: [], depth: 'depth32float', depthSampler: { filter: 'nearest' } });
let depthViewer: Promise<Material> | undefined;

async function createDepthViewer(): Promise<Material> {
  const program = await compile(
    'in vec4 position; void main() { gl_Position = position; }',
    `uniform sampler2D depths;
     void main() {
       uint depth = uint(texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r * 16777215.0);
       result = vec4(vec3(uvec3(depth, depth >> 8, depth >> 16) & 255u) / 255.0, 1);
     }`,
  );
  return new Material({ program, uniforms: { depths: shadow.depth } });
}

async function read({ device }: Renderer): Promise<Uint8Array> {
  const bytes = await device.read();
  await device.finish();
  return Uint8Array.from(bytes);
}

export const pixel = (bytes: Uint8Array, x: number, y: number): number[] => [
  ...bytes.subarray(4 * (y * width + x), 4 * (y * width + x) + 3),
];

export const everyPixel: readonly (readonly [x: number, y: number])[] = Array.from(
  { length: width * height },
  (_, i) => [i % width, Math.floor(i / width)],
);

/** Left, bottom, right and top of the pixels that pass a test. */
export function boxOf(passes: (x: number, y: number) => boolean): number[] {
  const inside = everyPixel.filter(([x, y]) => passes(x, y));
  const [xs, ys] = [0, 1].map((axis) => inside.map((place) => place[axis]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}
