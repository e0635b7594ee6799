import type { BackendName } from '@biprism/device';
import { MipChainTexture, Scene, type Renderer, type Texture } from '@biprism/scene';
import { createModelNode } from '@biprism/scene/model';
import { loadTexture } from '@biprism/scene/textures';
import { readObj } from '@biprism/mesh/obj';
import { createDefaultContainer, read as parse, write } from 'ktx-parse';
import { describe, expect, test, vi } from 'vitest';
import { reset } from '../losing.js';
import { backends, draw, open } from '../support.js';
import { bytesOf, fixture, flipped, near, openProbe, probe, quarters, toLinear } from './probe.js';

const extensions = { bc: 'bptc', etc2: '_etc', astc: 'astc' };

/** A renderer on the real GPU, from which all families of compressed formats but one are withheld. */
async function openWith(backend: BackendName, family: string): Promise<Renderer> {
  const withheld = Object.entries(extensions).filter(([name]) => name !== family);
  const { getExtension } = WebGL2RenderingContext.prototype;
  const { has } = GPUSupportedFeatures.prototype;
  const spies = [
    vi.spyOn(WebGL2RenderingContext.prototype, 'getExtension').mockImplementation(function (name) {
      return withheld.some(([, end]) => name.endsWith(end)) ? null : getExtension.call(this, name);
    }),
    vi.spyOn(GPUSupportedFeatures.prototype, 'has').mockImplementation(function (name) {
      return !withheld.some(([end]) => name.endsWith(end)) && has.call(this, name);
    }),
  ];
  return openProbe(backend).finally(() => spies.forEach((spy) => spy.mockRestore()));
}

/** The bytes that a texture takes on the GPU. */
async function bytesOn(renderer: Renderer, texture: Texture): Promise<number> {
  await probe(renderer, texture);
  const before = renderer.device.statistics.textureBytes;
  texture.dispose();
  return before - renderer.device.statistics.textureBytes;
}

function ktx2(vkFormat: number, levels: ArrayBufferView[], header = {}, expanded?: number): File {
  const container = {
    ...createDefaultContainer(),
    vkFormat,
    pixelWidth: 2,
    pixelHeight: 2,
    levelCount: levels.length,
    ...header,
  };
  container.levels = levels.map(({ buffer }) => ({
    levelData: new Uint8Array(buffer),
    uncompressedByteLength: expanded ?? buffer.byteLength,
  }));
  container.dataFormatDescriptor[0].bytesPlane[0] = 4;
  return new File([write(container)], 'made.KTX2');
}

const axes = [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [0, 0, 0].with(axis, sign)));
const faces = axes.map((_, face) => [40 * face, 250 - 40 * face, 7, 255]);
const linear = { colorSpace: 'linear' } as const;
// Six levels from 32 × 32 down: 64 + 16 + 4 + 1 + 1 + 1 blocks, or 1,365 texels.
const [small, large, plain] = [87 * 8, 87 * 16, 1365 * 4];

describe.each(backends)('%s', (backend) => {
  test.each([
    ['astc', [large, large, large, 2 * plain]],
    ['bc', [large, small, large, large]],
    ['etc2', [large, small, large, 2 * plain]],
    ['none', [plain, plain, plain, 2 * plain]],
  ])('Basis Universal becomes what a GPU with %s has', async (family, sizes) => {
    const renderer = await openWith(backend, family);
    const names = ['uastc', 'etc1s', 'etc1s-alpha', 'hdr'];
    const textures = await Promise.all(
      names.map((name) => loadTexture(fixture(`quarters-${name}.ktx2`), { renderer, ...linear })),
    );
    expect(await probe(renderer, textures[0])).toEqual(near(quarters, family === 'etc2' ? 6 : 1));
    expect(await probe(renderer, textures[1], { level: 1 })).toEqual(near(quarters, 12));
    expect(await probe(renderer, textures[2])).toEqual(
      near(
        quarters.map((color) => color.with(3, 128)),
        12,
      ),
    );
    expect(await probe(renderer, textures[3], { gain: 32 / 255 })).toEqual(near(quarters, 2));

    const twoChannels = parse(await bytesOf('quarters-etc1s-alpha.ktx2'));
    twoChannels.dataFormatDescriptor[0].samples[1].channelType = 4;
    const redGreen = await loadTexture(new Blob([write(twoChannels)]), { renderer });
    expect(await probe(renderer, redGreen)).toEqual(
      near(
        quarters.map(([red]) => [red, 128, 0, 255]),
        12,
      ),
    );
    for (const [index, texture] of textures.entries()) expect(await bytesOn(renderer, texture)).toBe(sizes[index]);
  });

  test('a texture loaded before any renderer is right in the first frame of each, and after a lost GPU', async () => {
    const texture = await loadTexture(fixture('quarters-uastc.ktx2'));
    const expected = near(quarters.map(toLinear), 2);
    for (const [family, size] of [
      ['none', plain],
      ['bc', large],
    ] as const) {
      const renderer = await openWith(backend, family);
      expect(await probe(renderer, texture)).toEqual(expected);
      expect(await bytesOn(renderer, texture)).toBe(size);
    }
    const renderer = await openProbe(backend, { replaceCanvas: () => new OffscreenCanvas(8, 1) });
    await probe(renderer, texture);
    await reset(renderer);
    expect(await probe(renderer, texture)).toEqual(expected);
    await renderer.setBackend(backends.find((other) => other !== backend)!);
    expect(await probe(renderer, texture)).toEqual(expected);
  });

  test('cubes stay compressed, and what blocks cannot do is done with texels', async () => {
    const renderer = await openProbe(backend);
    const load = (name: string, options = {}) =>
      loadTexture(fixture(`${name}.ktx2`), { renderer, ...linear, ...options });
    expect(await probe(renderer, await load('cube'), { type: 'Cube', at: axes, level: 1 })).toEqual(near(faces, 2));
    const six = await loadTexture(Array(6).fill(fixture('quarters-uastc.ktx2')), { renderer, ...linear });
    expect(
      await probe(renderer, six, {
        type: 'Cube',
        at: [
          [-0.5, 0.5, 1],
          [0.5, 0.5, -1],
        ],
      }),
    ).toEqual(near([quarters[0], quarters[0]]));
    expect(await probe(renderer, await load('quarters-uastc', { flipY: true }), { level: 1 })).toEqual(
      near(flipped, 3),
    );
    expect(await probe(renderer, await load('odd-size'))).toEqual(near(quarters));
    const around = await load('quarters-uastc', { type: 'cube' });
    expect(
      await probe(renderer, around, {
        type: 'Cube',
        at: [
          [0, 1, -1],
          [0, -1, 1],
        ],
      }),
    ).toEqual(near([quarters[0], quarters[3]]));
    expect(await bytesOn(renderer, await load('quarters-uastc', { mipmaps: false }))).toBe(64 * 16);
  });

  test('plain KTX2 is read in its own formats, with its own levels', async () => {
    const renderer = await openProbe(backend);
    const rgba = Uint8Array.from(quarters.flat());
    const zlib = await new Response(new Blob([rgba]).stream().pipeThrough(new CompressionStream('deflate'))).bytes();
    const files = [
      ktx2(37, [rgba]),
      ktx2(30, [Uint8Array.from(quarters.flatMap(([r, g, b]) => [b, g, r]))]),
      ktx2(91, [Uint16Array.from(rgba, (byte) => 257 * byte)]),
      ktx2(106, [
        Float32Array.from(
          quarters.flatMap((color) => color.slice(0, 3)),
          (byte) => byte / 255,
        ),
      ]),
      ktx2(123, [Uint32Array.from(quarters, ([r, g, b]) => r | (g << 9) | (b << 18) | (16 << 27))]),
      ktx2(37, [Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 32, 16, 129, 0, 0, ...rgba)], { supercompressionScheme: 2 }, 16),
      ktx2(37, [zlib], { supercompressionScheme: 3 }, 16),
    ];
    for (const file of files) expect(await probe(renderer, await loadTexture(file))).toEqual(near(quarters));

    const read = async (file: File, options = {}, how = {}) => probe(renderer, await loadTexture(file, options), how);
    const same = (color: number[]) => near(Array(4).fill(color));
    expect(await read(ktx2(43, [rgba]))).toEqual(near(quarters.map(toLinear)));
    expect(await read(ktx2(37, [rgba, Uint8Array.of(1, 2, 3, 4)]), {}, { level: 1 })).toEqual(same([1, 2, 3, 4]));
    expect(await read(ktx2(37, [rgba], { keyValue: { KTXorientation: 'ru' } }), { flipY: false })).toEqual(flipped);
    expect(await read(ktx2(9, [Uint8Array.of(9, 9, 9, 9)], { keyValue: { KTXswizzle: 'rrr1' } }))).toEqual(
      same([9, 9, 9, 255]),
    );
    // 1, a half and a quarter, by their exponents.
    const small = (15 << 6) | (14 << 17) | (13 << 27);
    expect(await read(ktx2(122, [new Uint32Array(4).fill(small)]))).toEqual(same([255, 127.5, 64, 255]));
    const size = { pixelWidth: 4, pixelHeight: 4 };
    expect(await read(ktx2(131, [Uint8Array.of(0, 0xf8, 0, 0, 0, 0, 0, 0)], size))).toEqual(same([255, 0, 0, 255]));
    expect(await read(ktx2(147, [Uint8Array.of(0xcc, 0x88, 0x44, 0, 0, 0, 0, 0)], size))).toEqual(
      same([206, 138, 70, 255]),
    );
  });

  test('blocks that the GPU lacks are refused, when loading and when drawing', async () => {
    const renderer = await openWith(backend, 'astc');
    const levels = [new Uint8Array(16)];
    const loading = loadTexture(ktx2(145, levels, { pixelWidth: 4, pixelHeight: 4 }), { renderer });
    await expect(loading).rejects.toThrow('it holds bc7-rgba-unorm, and this GPU lacks "texture-compression-bc"');
    const texture = new MipChainTexture({ width: 4, height: 4, chain: { format: 'bc7-rgba-unorm', levels } });
    await expect(probe(renderer, texture)).rejects.toMatchObject({ code: 'capability/missing' });
  });

  test("a model's KTX2, WebP and TGA images are drawn, and a broken one gives way to its fallback", async () => {
    const obj = 'mtllib a.mtl\nv -1 -1 0\nv 3 -1 0\nv -1 3 0\nvt 0.25 0.75\nusemtl a\nf 1/1 2/1 3/1';
    const png = await bytesOf('quarters.png');
    const model = await readObj(obj, {
      readFile: (path) => (path === 'a.mtl' ? 'newmtl a\nKd 1 1 1\nmap_Kd a.png' : png),
    });
    const [material] = model.materials;
    const materials = [{ ...material, unlit: true, baseColorTexture: { ...material.baseColorTexture!, image: 1 } }];
    const renderer = await open(backend);
    const basis = await bytesOf('quarters-uastc.ktx2');
    const tga = Uint8Array.of(0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 24, 0, 30, 120, 230);
    const broken = basis.subarray(0, 200);
    for (const data of [basis, await bytesOf('quarters.webp'), tga, broken]) {
      if (data === broken) Object.assign(materials[0].baseColorTexture, { fallbackImage: 0 });
      const scene = new Scene();
      scene.add(
        await createModelNode({ ...model, materials, images: [...model.images, { name: '', mimeType: '', data }] }),
      );
      expect((await draw(renderer, scene))[0]).toEqual(near(quarters)[0]);
    }
  });
});

test('transcoding runs in a worker, which a signal stops', async () => {
  const controller = new AbortController();
  const { postMessage } = Worker.prototype;
  const ended = vi.spyOn(Worker.prototype, 'terminate');
  const asked = vi.spyOn(Worker.prototype, 'postMessage').mockImplementationOnce(function (job) {
    postMessage.call(this, job);
    controller.abort('enough');
  });
  await expect(loadTexture(fixture('quarters-etc1s.ktx2'), { signal: controller.signal })).rejects.toBe('enough');
  expect((await loadTexture(fixture('quarters-etc1s.ktx2'))).width).toBe(32);
  expect([asked.mock.calls.length, ended.mock.calls.length]).toEqual([2, 2]);
});

test('a damaged or huge KTX2 file is refused', async () => {
  const refusal = (file: Blob, options = {}) => expect(loadTexture(file, { name: 'a', ...options })).rejects;
  const texels = [new Uint8Array(16)];
  const [widthAt, depthAt, layersAt] = [20, 28, 32];
  const claiming = (at: number, value: number, file = ktx2(37, texels)) =>
    new Blob([file.slice(0, at), Uint32Array.of(value), file.slice(at + 4)]);
  await refusal(claiming(widthAt, 20000)).toThrow('Image "a": it is 20000×2 pixels, over the limit');
  await refusal(claiming(layersAt, 2 ** 30)).toThrow('over the limit');
  await refusal(claiming(widthAt, 4)).toThrow('level 0 is damaged: it has 16 bytes, not 32');
  await refusal(ktx2(37, texels, { supercompressionScheme: 2 })).toThrow('level 0 is damaged');
  const short = [Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 32, 1, 9, 0, 0, 7)];
  await refusal(ktx2(37, short, { supercompressionScheme: 2 }, 16)).toThrow('it expands to 1 bytes, not 16');
  await refusal(ktx2(126, texels)).toThrow('vkFormat 126');
  await refusal(ktx2(145, texels, { pixelWidth: 4, pixelHeight: 4 }), { flipY: true }).toThrow('it cannot be flipped');
  for (const name of ['quarters-uastc.ktx2', 'quarters-etc1s.ktx2']) {
    const whole = await bytesOf(name);
    for (let length = 12; length < whole.length; length += 7)
      await refusal(new Blob([whole.subarray(0, length)])).toThrow(/ends at|cut short/);
  }
  await refusal(claiming(depthAt, 2, new File([await bytesOf('quarters-uastc.ktx2')], ''))).toThrow('in 3d');
  const spoilt = await bytesOf('quarters-uastc.ktx2');
  await refusal(new Blob([spoilt.fill(255, -40)])).toThrow('its Basis Universal data is damaged at level 0');
});
