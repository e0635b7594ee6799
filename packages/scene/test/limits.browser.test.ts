import { Material, Mesh, RenderTarget, Scene, Texture } from '@biprism/scene';
import { describe, expect, onTestFinished, test } from 'vitest';
import { backends, compile, draw, green, open, placed, square } from './support.js';

async function showing(map: Texture): Promise<Scene> {
  const program = await compile(placed, 'uniform sampler2D map; void main() { result = texture(map, vec2(0.5)); }');
  const scene = new Scene();
  scene.add(new Mesh(square(), new Material({ program, uniforms: { map } })));
  return scene;
}

describe.each(backends)('%s', (backend) => {
  test('a texture, target or canvas past the limit is named, and draws once it fits', async () => {
    const renderer = await open(backend);
    const limit = renderer.device.limits.maxTextureSize;
    const tooWide = new RegExp(`width must be .* to ${limit}, but is ${limit + 1}`);
    const map = new Texture({ name: 'panorama', width: limit + 1, height: 1 });
    const scene = await showing(map);
    expect(() => renderer.render(scene)).toThrow(new RegExp(`"panorama": ${tooWide.source}`));
    map.update({ width: 1, data: Uint8Array.from(green) });

    const target = new RenderTarget({ name: 'mirror', width: limit + 1, height: 1 });
    expect(() => renderer.renderPasses([{ scene, target }])).toThrow(new RegExp(`"mirror": ${tooWide.source}`));
    renderer.canvas.width = limit + 1;
    expect(() => renderer.render(scene)).toThrow(new RegExp(`"canvas": ${tooWide.source}`));
    renderer.canvas.width = 1;
    expect(await draw(renderer, scene)).toEqual([green]);
  });

  test('a canvas that the page makes too large gets fewer pixels', async () => {
    const canvas = document.body.appendChild(document.createElement('canvas'));
    onTestFinished(() => canvas.remove());
    const renderer = await open(backend, { canvas, pixelRatio: 2 });
    const limit = renderer.device.limits.maxTextureSize;
    canvas.style.cssText = `position: fixed; width: ${limit}px; height: 1px`;
    expect((await draw(renderer, new Scene({ background: [0, 1, 0] }))).at(-1)).toEqual(green);
    expect([canvas.width, canvas.height]).toEqual([limit, 1]);
  });

  test('an image that failed to load, or was closed, is named', async () => {
    const renderer = await open(backend);
    const broken = Object.assign(new Image(), { src: 'data:image/png,' });
    await expect(broken.decode()).rejects.toThrow();
    const closed = await createImageBitmap(new ImageData(1, 1));
    closed.close();
    for (const data of [broken, closed]) {
      const scene = await showing(new Texture({ name: 'bricks', data }));
      expect(() => renderer.render(scene)).toThrow('Texture "bricks": its image has no pixels.');
    }
  });
});
