import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Model, ModelMaterial, ModelTexture } from '@biprism/mesh';
import { readGltf } from '@biprism/mesh/gltf';
import { readObj } from '@biprism/mesh/obj';
import { packModel } from '@biprism/mesh/pack';
import { packImage, packTextures } from '@biprism/mesh/textures';
import { read } from 'ktx-parse';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { encodeBasis } from '../src/encoding/basis.js';
import { refusal, violations } from './helpers.js';

type Paint = (x: number, y: number) => number[];

function texelsOf(width: number, height: number, paint: Paint): Uint8Array {
  const texels = new Uint8Array(4 * width * height).fill(255);
  for (let at = 0; at < width * height; at++) texels.set(paint(at % width, Math.floor(at / width)), 4 * at);
  return texels;
}

async function png(width: number, height: number, paint: Paint, name = 'a.PNG') {
  const data = await sharp(texelsOf(width, height, paint), { raw: { width, height, channels: 4 } })
    .png()
    .toBuffer();
  return { name, mimeType: 'image/png', data };
}

const smooth: Paint = (x, y) => [60, 40, 20].map((base) => base + ((x + y) >> 1));
const noise = (seed: number) => Math.imul(Math.imul(seed, 0x9e3779b1) ^ (seed << 13), 0x85ebca6b) >>> 24;
/** Channels that vary apart, which ETC1S cannot hold. */
const busy: Paint = (x, y) => [100 + (noise(x + 999 * y) >> 3), 128 - (noise(x + 999 * y) >> 3), 2 * y];
const snow: Paint = (x, y) => [1, 2, 3].map((channel) => noise(channel + 4 * x + 9999 * y));

/** The transcoder that pages run, which is another build than the encoder's own. */
const basis = await (() => {
  const require = createRequire(import.meta.url);
  const folder = join(dirname(require.resolve('three')), '../examples/jsm/libs/basis');
  const script = `${readFileSync(join(folder, 'basis_transcoder.js'))}; return BASIS;`;
  return new Function('require', '__dirname', script)(require, folder)();
})();
basis.initializeBasis();

async function decode(data: Uint8Array, level = 0): Promise<Uint8Array> {
  if (data[0] !== 0xab) return new Uint8Array(await sharp(data).ensureAlpha().raw().toBuffer());
  const file = new basis.KTX2File(data);
  const texels = new Uint8Array(file.startTranscoding() && file.getImageTranscodedSizeInBytes(level, 0, 0, 13));
  expect(file.transcodeImage(texels, level, 0, 0, 13, 0, -1, -1)).toBeTruthy();
  return texels;
}

function psnr(a: Uint8Array, b: Uint8Array): number {
  const sum = a.reduce((all, value, at) => all + (value - b[at]) ** 2, 0);
  return 20 * Math.log10(255 / Math.sqrt(sum / (0.75 * a.length)));
}

const near = (values: number[]) => values.map((value) => expect.toSatisfy((got: number) => Math.abs(got - value) <= 2));

async function modelWith(
  images: Model['images'],
  maps: (use: (image: number) => ModelTexture) => object,
): Promise<Model> {
  const obj = 'mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl a\nf 1/1 2/2 3/3';
  const model = await readObj(obj, {
    readFile: (path) => (path === 'a.mtl' ? 'newmtl a\nmap_Kd a.png' : images[0].data),
  });
  const [material] = model.materials;
  const materials: ModelMaterial[] = [{ ...material, ...maps((image) => ({ ...material.baseColorTexture!, image })) }];
  return { ...model, images, materials };
}

test('each map is encoded for its role, and the report holds what a decoder finds', async () => {
  const paints: Paint[] = [smooth, busy, (x, y) => smooth(x, 95 - y)];
  const images = await Promise.all(paints.map((paint, index) => png(96, 96, paint, `${index}.png`)));
  const source = await modelWith(images, (use) => ({
    emissiveTexture: use(1),
    normalTexture: use(2),
    extensions: { KHR_materials_sheen: { sheenColorTexture: use(0), sheenRoughnessTexture: use(0) } },
  }));
  const shares: number[] = [];
  const packed = await packTextures(source, { format: 'ktx2', onProgress: (share) => shares.push(share) });
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);

  // Seven levels from 96 × 96 down: 12,286 texels, or 576 + 144 + 36 + 9 + 4 + 1 + 1 blocks.
  const rows = packed.images.map(({ image, role, before, after }) => [
    image.name,
    role,
    after.encoding,
    before.gpuBytes,
    after.gpuBytes,
  ]);
  expect(rows).toEqual([
    ['0.ktx2', 'color', 'KTX2 ETC1S', 4 * 12286, 8 * 771],
    ['1.ktx2', 'color', 'KTX2 UASTC', 4 * 12286, 16 * 771],
    ['2.ktx2', 'normal', 'KTX2 UASTC', 4 * 12286, 16 * 771],
    ['0.ktx2', 'data', 'KTX2 ETC1S', 4 * 12286, 8 * 771],
  ]);
  for (const [index, { image, role, psnr: reported }] of packed.images.entries()) {
    expect(psnr(texelsOf(96, 96, paints[index % 3]), await decode(image.data))).toBeCloseTo(reported, 1);
    expect(reported).toBeGreaterThan(38);
    expect(read(image.data)).toMatchObject({
      levelCount: 7,
      dataFormatDescriptor: [{ transferFunction: role === 'color' ? 2 : 1 }],
    });
  }

  const { glb } = await packModel(packed.model);
  const { materials, images: written } = await readGltf(glb);
  const sheen = materials[0].extensions!.KHR_materials_sheen as Record<string, ModelTexture>;
  expect(written[sheen.sheenColorTexture.image].data).toEqual(packed.images[0].image.data);
  expect(written[sheen.sheenRoughnessTexture.image].data).toEqual(packed.images[3].image.data);
  expect(Buffer.from(glb).toString('latin1')).toMatch(/"extensionsRequired":\[[^\]]*KHR_texture_basisu/);
});

test('WebP keeps alpha and the colours under it, a fallback stays what it is, and a broken image is a warning', async () => {
  const veiled: Paint = (x, y) => [...busy(x, y), x < 48 ? 0 : 200];
  const image = await png(96, 96, veiled);
  const broken = { ...image, name: 'b.png', data: image.data.subarray(0, 300) };
  const source = await modelWith([image, broken], (use) => ({
    baseColorTexture: { ...use(0), fallbackImage: 0 },
    emissiveTexture: use(1),
  }));
  const { model, warnings } = await packTextures(source, { format: 'webp' });
  expect(model.materials[0]).toMatchObject({
    baseColorTexture: { image: 0, fallbackImage: 2 },
    emissiveTexture: { image: 1 },
  });
  expect(model.images).toMatchObject([{ name: 'a.webp', mimeType: 'image/webp' }, broken, image]);
  expect(psnr(texelsOf(96, 96, veiled), await decode(model.images[0].data))).toBeGreaterThan(38);
  expect(warnings).toEqual([
    expect.stringMatching(/^the image "b.png" stays as it is: it cannot be decoded as image\/png/),
  ]);

  const whole = await packTextures(await modelWith([image], () => ({})), { format: 'webp' });
  expect(await violations((await packModel(whole.model)).glb)).toEqual([]);
});

test('an image that a file holds twice is encoded and kept once', async () => {
  const image = await png(8, 8, smooth);
  const copy = { ...image, name: 'b.png', data: Uint8Array.from(image.data) };
  const source = await modelWith([image, copy], (use) => ({ emissiveTexture: use(1) }));
  const { model, images, warnings } = await packTextures(source, { maxSize: 4 });
  expect([images.length, model.materials[0].emissiveTexture?.image]).toEqual([1, 0]);
  expect(warnings).toEqual(['the image "b.png" is a copy of "a.PNG", which replaces it.']);
});

test('shrinking averages colours as light, and data and alpha as numbers', async () => {
  const stripes = await png(64, 32, (x) => (x % 2 ? [255, 255, 255, 0] : [0, 0, 0, 255]));
  for (const [role, grey] of [
    ['color', 188],
    ['data', 128],
  ] as const) {
    const { image, after } = await packImage(stripes, { maxSize: 16, role });
    expect(after).toMatchObject({ encoding: 'PNG', width: 16, height: 8 });
    expect([...(await decode(image.data)).subarray(4 * 72, 4 * 73)]).toEqual(near([grey, grey, grey, 128]));
    const levels = await packImage(stripes, { format: 'ktx2', role });
    expect([...(await decode(levels.image.data, 6))]).toEqual(near([grey, grey, grey, 128]));
  }
  expect((await packImage(stripes, { maxSize: 64 })).image.data).toBe(stripes.data);
});

test('KTX2 is made of whole blocks, can be stored flipped, and can be shrunk again', async () => {
  const halves = await png(30, 17, (_, y) => (y < 8 ? [230, 120, 30] : [20, 200, 60]));
  const { image, after } = await packImage(halves, { format: 'ktx2', maxSize: 31 });
  expect([after.width, after.height]).toEqual([28, 16]);
  const flipped = (await packImage(halves, { format: 'ktx2', flipY: true })).image.data;
  expect(read(flipped).keyValue.KTXorientation).toBe('ru');
  expect([...(await decode(flipped)).subarray(0, 4)]).toEqual(near([20, 200, 60, 255]));
  const again = await packImage(image, { maxSize: 14 });
  expect(again.after).toMatchObject({ encoding: 'KTX2 UASTC', width: 12, height: 8 });
  expect([...(await decode(again.image.data)).subarray(0, 4)]).toEqual(near([230, 120, 30, 255]));
});

test('TGA and a JPEG that Exif turns are read as a browser shows them', async () => {
  const tga = Uint8Array.of(0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 24, 0, 30, 120, 230);
  const { image } = await packImage({ name: 'a.TGA', data: tga });
  expect([image.name, ...(await decode(image.data))]).toEqual(['a.png', 230, 120, 30, 255]);
  const data = await sharp((await png(32, 16, smooth)).data)
    .withMetadata({ orientation: 6 })
    .jpeg()
    .toBuffer();
  expect((await packImage({ name: 'a.jpg', data }, { maxSize: 16 })).after).toMatchObject({
    encoding: 'JPEG',
    width: 8,
    height: 16,
  });
});

test('a small image that blocks would spoil is kept, with a warning', async () => {
  const palette = await png(8, 8, snow);
  const { image, warnings } = await packImage(palette, { format: 'ktx2' });
  expect(image.data).toBe(palette.data);
  expect(warnings).toEqual([
    expect.stringMatching(/^the image "a.PNG" stays PNG: as KTX2 UASTC its PSNR is only \d\d\.\d dB/),
  ]);
});

test('a level too large for the encoder is encoded in strips', async () => {
  const levels = [40, 20].map((side) => ({ width: side, height: side, data: texelsOf(side, side, smooth) }));
  const { data } = await encodeBasis({ levels, mostTexels: 500, role: 'color', best: true, flipY: false }, {});
  expect(read(data)).toMatchObject({ pixelWidth: 40, pixelHeight: 40, levelCount: 6 });
  for (const level of [0, 1]) expect(psnr(levels[level].data, await decode(data, level))).toBeGreaterThan(45);
});

test('a cache gives the same result without encoding, unless its entry is damaged', async () => {
  const cacheDirectory = mkdtempSync(join(tmpdir(), 'biprism-'));
  onTestFinished(() => rmSync(cacheDirectory, { recursive: true }));
  const image = await png(96, 96, busy);
  const run = async (maxSize = 80) => {
    let steps = 0;
    const { data } = (await packImage(image, { format: 'webp', maxSize, cacheDirectory, onProgress: () => steps++ }))
      .image;
    return { data: Buffer.from(data), encoded: steps > 1 };
  };
  const first = await run();
  expect(await run()).toEqual({ ...first, encoded: false });
  const entry = join(cacheDirectory, readdirSync(cacheDirectory)[0]);
  writeFileSync(entry, readFileSync(entry).fill(7, 200, 210));
  expect(await run()).toEqual({ ...first, encoded: true });
  expect((await run(72)).encoded).toBe(true);
});

test('a signal stops the encoder, and bad images and options are refused', async () => {
  const image = await png(96, 96, busy);
  const controller = new AbortController();
  const stopped = packImage(image, {
    format: 'ktx2',
    signal: controller.signal,
    onProgress: () => controller.abort('enough'),
  });
  await expect(stopped).rejects.toBe('enough');

  const huge = Buffer.from(image.data);
  huge.writeUInt32BE(60000, 16);
  const refused = (data: Uint8Array) => refusal(packImage({ name: 'a.png', data }, { format: 'webp' }));
  expect(await refused(huge)).toMatch(/^a.png: it is 60000×96 pixels, over the limit of 16384 a side/);
  expect(await refused(Buffer.from('<html>'))).toMatch(/^a.png: it is in no format that can be encoded/);
  await expect(packImage(image, { maxSize: 0.5 })).rejects.toThrow('packImage: maxSize is 0.5. Give a whole number');
  await expect(packImage(image, { format: 'dds' as 'keep' })).rejects.toThrow('Give keep, webp or ktx2');
});
