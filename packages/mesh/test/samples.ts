// Writers for the tests, independent of the package's own code.
import { Document, type TypedArray } from '@gltf-transform/core';
import { KHRLightsPunctual, KHRMaterialsClearcoat } from '@gltf-transform/extensions';
import { bytesOf, png } from './helpers.js';

export interface Soup {
  readonly points: readonly (readonly number[])[];
  readonly faces: readonly (readonly number[])[];
}

export const square: Soup = {
  points: [
    [0, 0, 0],
    [2, 0, 0],
    [2, 1, 0],
    [0, 1, 0],
  ],
  faces: [
    [0, 1, 2],
    [0, 2, 3],
  ],
};

export const objOf = ({ points, faces }: Soup) =>
  [
    ...points.map((point) => `v ${point.join(' ')}\n`),
    ...faces.map((f) => `f ${f.map((i) => i + 1).join(' ')}\n`),
  ].join('');

export function plyOf({ points, faces }: Soup, format = 'ascii'): Uint8Array {
  const header = `ply\nformat ${format} 1.0\nelement vertex ${points.length}
property float x\nproperty float y\nproperty float z
element face ${faces.length}\nproperty list uchar int vertex_indices\nend_header\n`;
  const rows = [...points, ...faces.map((face) => [face.length, ...face])];
  if (format === 'ascii') return bytesOf(header + rows.map((row) => `${row.join(' ')}\n`).join(''));
  const little = format === 'binary_little_endian';
  const bytes = new Uint8Array(header.length + points.length * 12 + faces.length + faces.flat().length * 4);
  const view = new DataView(bytes.buffer);
  bytes.set(bytesOf(header));
  let at = header.length;
  for (const value of points.flat()) view.setFloat32((at += 4) - 4, value, little);
  for (const face of faces) {
    bytes[at++] = face.length;
    for (const index of face) view.setInt32((at += 4) - 4, index, little);
  }
  return bytes;
}

export function asciiStlOf({ points, faces }: Soup, name = 'part'): string {
  const loop = (face: readonly number[]) => face.map((index) => `vertex ${points[index].join(' ')}\n`).join('');
  const facets = faces.map((face) => `facet normal 0 0 0\nouter loop\n${loop(face)}endloop\nendfacet\n`);
  return `solid ${name}\n${facets.join('')}endsolid ${name}\n`;
}

export function binaryStlOf({ points, faces }: Soup): Uint8Array {
  const view = new DataView(new ArrayBuffer(84 + faces.length * 50));
  view.setUint32(80, faces.length, true);
  faces.forEach((face, index) =>
    face
      .flatMap((corner) => points[corner])
      .forEach((value, at) => view.setFloat32(96 + index * 50 + at * 4, value, true)),
  );
  return new Uint8Array(view.buffer);
}

export const gltutOf = ({ points, faces }: Soup) => `<?xml version="1.0"?>
<mesh xmlns="http://www.arcsynthesis.com/gltut/mesh">
<attribute index="0" type="float" size="3">${points.flat().join(' ')}</attribute>
<indices cmd="triangles" type="ushort">${faces.flat().join(' ')}</indices>
</mesh>`;

export function accessor(
  document: Document,
  type: 'SCALAR' | 'VEC2' | 'VEC3' | 'VEC4' | 'MAT4',
  values: number[] | TypedArray,
) {
  const buffer = document.getRoot().listBuffers()[0] ?? document.createBuffer();
  const array = Array.isArray(values) ? Float32Array.from(values) : values;
  return document.createAccessor('', buffer).setType(type).setArray(array);
}

export function squareDocument(): Document {
  const document = new Document();
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor(document, 'VEC3', square.points.flat()))
    .setIndices(accessor(document, 'SCALAR', Uint16Array.from(square.faces.flat())));
  document
    .createScene()
    .addChild(document.createNode('sheet').setMesh(document.createMesh('sheet').addPrimitive(primitive)));
  return document;
}

export const rigExtensions = [KHRLightsPunctual, KHRMaterialsClearcoat];

/**
 * An upright strip from y = 0 to 2 on two joints, under a parent at x = 10 that doubles it. The clip "bend" turns the
 * upper joint, at y = 1, a quarter turn about z in one second. A flag, at z = 5, has a morph target that "wave" drives.
 */
export function rigDocument(): Document {
  const document = new Document();
  const make = accessor.bind(undefined, document);
  const paint = document.createTexture('paint').setImage(png).setMimeType('image/png');
  const coat = document
    .createExtension(KHRMaterialsClearcoat)
    .createClearcoat()
    .setClearcoatFactor(0.5)
    .setClearcoatTexture(paint);
  const material = document.createMaterial('skin').setBaseColorFactor([1, 0.5, 0.25, 1]).setBaseColorTexture(paint);
  material.setExtension('KHR_materials_clearcoat', coat).getBaseColorTextureInfo()?.setWrapS(33071).setMinFilter(9728);
  const strip = document
    .createPrimitive()
    .setMaterial(material)
    .setAttribute('POSITION', make('VEC3', [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 2, 0, 1, 2, 0]))
    .setAttribute('NORMAL', make('VEC3', Array(6).fill([0, 0, 1]).flat()))
    .setAttribute('TEXCOORD_0', make('VEC2', [0, 0, 1, 0, 0, 1.5, 1, 1.5, 0, 3, 1, 3]))
    .setAttribute('JOINTS_0', make('VEC4', Uint8Array.from(Array(6).fill([0, 1, 0, 0]).flat())))
    .setAttribute(
      'WEIGHTS_0',
      make(
        'VEC4',
        [0, 0, 0.4, 0.4, 1, 1].flatMap((upper) => [1 - upper, upper, 0, 0]),
      ),
    )
    .setIndices(make('SCALAR', Uint8Array.of(0, 1, 2, 2, 1, 3, 2, 3, 4, 4, 3, 5)));
  const upper = document.createNode('upper').setTranslation([0, 1, 0]);
  const lower = document.createNode('lower').addChild(upper);
  const moved = (y: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1];
  const skin = document
    .createSkin()
    .addJoint(lower)
    .addJoint(upper)
    .setInverseBindMatrices(make('MAT4', [...moved(0), ...moved(-1)]));
  const arm = document.createNode('arm').setMesh(document.createMesh('arm').addPrimitive(strip)).setSkin(skin);
  const stand = document
    .createNode('stand')
    .setTranslation([10, 0, 0])
    .setScale([2, 2, 2])
    .addChild(lower)
    .setExtras({ id: 7 });

  const lift = document
    .createPrimitiveTarget('lift')
    .setAttribute('POSITION', make('VEC3', [0, 0, 0, 0, 0, 0, 0, 0, 3]).setSparse(true));
  const cloth = document
    .createPrimitive()
    .setAttribute('POSITION', make('VEC3', [1, 0, 0, 2, 0, 0, 1, 1, 0]))
    .addTarget(lift);
  const flag = document.createNode('flag').setTranslation([0, 0, 5]);
  flag.setMesh(document.createMesh('flag').addPrimitive(cloth).setWeights([0]));
  const lamp = document.createNode('lamp').setCamera(document.createCamera().setType('perspective').setYFov(1));
  lamp.setExtension(
    'KHR_lights_punctual',
    document.createExtension(KHRLightsPunctual).createLight().setType('point').setIntensity(3),
  );
  document.createScene().addChild(arm).addChild(stand).addChild(flag).addChild(lamp);

  const clips = [
    ['bend', upper, 'rotation', 'LINEAR', make('VEC4', [0, 0, 0, 1, 0, 0, Math.SQRT1_2, Math.SQRT1_2])],
    ['wave', flag, 'weights', 'LINEAR', make('SCALAR', [0, 1])],
    ['jump', flag, 'translation', 'STEP', make('VEC3', [0, 0, 5, 0, 4, 5])],
    ['glide', flag, 'translation', 'CUBICSPLINE', make('VEC3', [0, 0, 0, 0, 0, 5, 8, 0, 0, 0, 0, 0, 4, 0, 5, 0, 0, 0])],
  ] as const;
  for (const [name, node, path, interpolation, values] of clips) {
    const sampler = document
      .createAnimationSampler()
      .setInput(make('SCALAR', [0, 1]))
      .setOutput(values)
      .setInterpolation(interpolation);
    const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler);
    document.createAnimation(name).addSampler(sampler).addChannel(channel);
  }
  document.getRoot().getAsset().copyright = 'CC0';
  return document;
}
