import { measureModel, MeshError, type Model } from '@biprism/mesh';
import { writeGlb } from '@biprism/mesh/glb';
import { readModel } from '@biprism/mesh/load';
import { packModel } from '@biprism/mesh/pack';
import { NodeIO } from '@gltf-transform/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytesOf, corners, geometryOf, violations } from './helpers.js';
import {
  asciiStlOf,
  binaryStlOf,
  gltutOf,
  objOf,
  plyOf,
  rigDocument,
  rigExtensions,
  square,
  type Soup,
} from './samples.js';

const writers: Record<string, (soup: Soup) => Uint8Array> = {
  'a.obj': (soup) => bytesOf(objOf(soup)),
  'ascii.ply': (soup) => plyOf(soup),
  'little.ply': (soup) => plyOf(soup, 'binary_little_endian'),
  'big.ply': (soup) => plyOf(soup, 'binary_big_endian'),
  'ascii.stl': (soup) => bytesOf(asciiStlOf(soup)),
  'binary.stl': binaryStlOf,
  'a.xml': (soup) => bytesOf(gltutOf(soup)),
  'a.glb': ({ points, faces }) =>
    writeGlb({
      attributes: { position: { data: Float32Array.from(points.flat()), size: 3 } },
      commands: [{ primitive: 'triangles', indices: Uint16Array.from(faces.flat()) }],
    }),
};

const rig = await new NodeIO().registerExtensions(rigExtensions).writeBinary(rigDocument());
const samples = Object.entries({
  ...Object.fromEntries(Object.entries(writers).map(([name, write]) => [name, write(square)])),
  'full.obj': bytesOf(
    'v 0 0 0 1 0 0\nv 1.5e0 0 0\nv 0 1 0\nvt 0 1\nvn 0 0 1\ng a\ns 1\nusemtl m\nf 1/1/1 2//1 \\\n-1/1\nl 1 2\n',
  ),
  'rig.glb': rig,
  'packed.glb': (await packModel(await readModel(rig))).glb,
});

/** Either a model whose every index is in range, or an error that has a place. */
async function outcome(bytes: Uint8Array, name: string): Promise<Model | undefined> {
  let model: Model;
  try {
    model = await readModel(bytes, { name });
  } catch (error) {
    if (!(error instanceof MeshError) || (error.line ?? error.byte) === undefined) throw error;
    return undefined;
  }
  for (const { geometry } of model.meshes.flatMap(({ parts }) => parts)) {
    // A gltut mesh need not have attribute 0.
    const { data, size } = geometry.attributes.position ?? Object.values(geometry.attributes)[0];
    expect(data.every(Number.isFinite)).toBe(true);
    expect(geometry.commands.every(({ indices }) => !indices?.some((index) => index * size >= data.length))).toBe(true);
  }
  measureModel(model);
  return model;
}

describe.each(samples)('%s', (name, bytes) => {
  test('every truncated prefix is refused, unless the format cannot tell', async () => {
    const whole = measureModel((await outcome(bytes, name))!);
    for (let length = 0; length < bytes.length; length++) {
      const model = await outcome(bytes.slice(0, length), name);
      // OBJ has no count and no end mark, and some exporters leave out that of STL.
      const doubted = model?.warnings.some((warning) => warning.includes('may be cut short'));
      if (model && !name.endsWith('.obj') && !doubted) expect(measureModel(model), `${length} bytes`).toEqual(whole);
    }
  });

  test('a changed byte gives a sound model or a clear error', async () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...bytesOf('0123456789-. \n')));
    const property = fc.asyncProperty(fc.nat(bytes.length - 1), byte, async (at, value) => {
      await outcome(bytes.with(at, value), name);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

const coordinate = fc.float({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const soups = fc
  .array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 3, maxLength: 20 })
  .chain((points) => {
    const index = fc.nat(points.length - 1);
    return fc.array(fc.tuple(index, index, index), { minLength: 1, maxLength: 20 }).map((faces) => ({ points, faces }));
  });

test.each(Object.entries(writers))(
  'any mesh comes back from %s bit for bit, with no name to go by',
  async (_, write) => {
    const property = fc.asyncProperty(soups, async (soup) => {
      const expected = soup.faces.flat().map((index) => soup.points[index]);
      expect(corners(geometryOf(await readModel(write(soup))))).toEqual(expected);
    });
    await fc.assert(property, { seed: 1 });
  },
);

test('any mesh packs to a valid file, within the error that is reported', async () => {
  const small = soups.map(({ points, faces }) => ({
    faces,
    points: points.map((point) => point.map((value) => value % 1e6)),
  }));
  const property = fc.asyncProperty(small, fc.boolean(), async (soup, compress) => {
    const model = await readModel(binaryStlOf(soup));
    const { glb, errors } = await packModel(model, { compress });
    expect(await violations(glb)).toEqual([]);
    const [source, packed] = [model, await readModel(glb)].map((each) => corners(geometryOf(each)));
    expect(packed.length).toBe(source.length);
    for (const point of source) {
      const nearest = Math.min(
        ...packed.map((other) => Math.hypot(...other.map((value, axis) => value - point[axis]))),
      );
      expect(nearest).toBeLessThanOrEqual(errors.position * 1.001);
    }
  });
  await fc.assert(property, { seed: 1 });
});

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe.each(['a.obj', 'ascii.ply', 'ascii.stl', 'a.xml'])('%s', (name) => {
  const text = new TextDecoder().decode(writers[name](square));
  test.each([
    ['a BOM and CRLF', bytesOf(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['blank lines first', bytesOf(`\n\n${text}`)],
    ['UTF-16', utf16(`\uFEFF${text}`)],
    ['big-endian UTF-16', utf16(`\uFEFF${text}`).swap16()],
    ['UTF-16 with no mark', utf16(text)],
  ])('reads with %s', async (_, bytes) => {
    expect(measureModel(await readModel(bytes, { name: name.toUpperCase() }))).toMatchObject({
      triangles: 2,
      surfaceArea: 2,
    });
  });
});
