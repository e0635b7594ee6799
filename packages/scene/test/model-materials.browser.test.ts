import { OrthographicCamera, Scene, type SceneNode } from '@biprism/scene';
import { AmbientLight } from '@biprism/scene/materials';
import { loadModelNode } from '@biprism/scene/model';
import { describe, expect, test } from 'vitest';
import { about, backends, black, draw, open } from './support.js';

/** Red and mid-grey above, blue and clear below. Each is several texels wide, as drivers' anisotropic filters differ. */
async function picture(): Promise<File> {
  const canvas = new OffscreenCanvas(16, 16);
  const pen = canvas.getContext('2d')!;
  ['#f00', '#bcbcbc', '#00f'].forEach((fillStyle, i) => {
    Object.assign(pen, { fillStyle }).fillRect(8 * (i % 2), 8 * (i >> 1), 8, 8);
  });
  return new File([await canvas.convertToBlob()], 'picture.png');
}

/** A triangle over each pixel, and no normals. */
const obj = `mtllib a.mtl
${[-2, -1, 0, 1].map((x) => `v ${x} -0.5 0\nv ${x + 1} -0.5 0\nv ${x + 0.5} 0.5 0`).join('\n')}
vt 0.25 0.75\nvt 0.25 0.25
f 1 2 3\nusemtl poster\nf 4/1 5/1 6/1\nf 7/2 8/2 9/2\nusemtl paint\nf 10 11 12`;
const mtl = 'newmtl poster\nKd 1 1 1\nKs 1 1 1\nNs 9\nmap_Kd picture.png\nnewmtl paint\nKd 0 1 0';

const floats = Float32Array.of(
  -0.5,
  -0.5,
  0,
  0.5,
  -0.5,
  0,
  0,
  0.5,
  0,
  0,
  1,
  0,
  0,
  1,
  0,
  0,
  1,
  0,
  0.5,
  0,
  0.5,
  0,
  0.5,
  0,
);
const textured = (transform: object) => ({
  pbrMetallicRoughness: { baseColorTexture: { index: 0, extensions: { KHR_texture_transform: transform } } },
});
const gltf = {
  asset: { version: '2.0' },
  extensionsUsed: ['KHR_texture_transform', 'KHR_materials_unlit'],
  buffers: [{ uri: 'a.bin', byteLength: 96 }],
  bufferViews: [{ buffer: 0, byteLength: 96 }],
  accessors: ['VEC3', 'VEC3', 'VEC2'].map((type, i) => ({
    bufferView: 0,
    byteOffset: 36 * i,
    componentType: 5126,
    count: 3,
    type,
  })),
  images: [{ uri: 'picture.png' }],
  textures: [{ source: 0 }],
  materials: [
    // A quarter turn takes (0.5, 0) to (0, −0.5), so this reads the grey at (0.75, 0.25).
    { ...textured({ rotation: Math.PI / 2, scale: [0.5, 1], offset: [0.75, 0.5] }), emissiveFactor: [0, 0, 0.25] },
    { ...textured({ offset: [0.25, 0.75] }), alphaMode: 'MASK', emissiveFactor: [1, 1, 1] },
    { extensions: { KHR_materials_unlit: {} } },
  ],
  meshes: [
    { primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 2 }, material: 0 }] },
    { primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 2 }, material: 1 }] },
    { primitives: [{ attributes: { POSITION: 0 }, material: 2 }] },
    { primitives: [{ attributes: { POSITION: 0, COLOR_0: 1 }, material: 2 }] },
  ],
  nodes: [0, 1, 2, 3].map((mesh) => ({ mesh, translation: [mesh - 1.5, 0, 0] })),
  scenes: [{ nodes: [0, 1, 2, 3] }],
};

describe.each(backends)('%s', (backend) => {
  async function inHalfLight({ node }: { node: SceneNode }): Promise<number[][]> {
    const scene = new Scene();
    scene.add(node);
    scene.add(new AmbientLight({ intensity: 0.5 }));
    return draw(await open(backend), scene, new OrthographicCamera({ height: 1, position: [0, 0, 5] }));
  }

  test('an OBJ gets its colours, and its picture upright', async () => {
    const loaded = await loadModelNode([new File([obj], 'a.obj'), new File([mtl], 'a.mtl'), await picture()]);
    expect(await inHalfLight(loaded)).toEqual([
      about(188, 188, 188, 255),
      about(188, 0, 0, 255),
      about(0, 0, 188, 255),
      about(0, 188, 0, 255),
    ]);
  });

  test('a glTF gets its transformed map, cut-out, unlit parts and vertex colours', async () => {
    const files = [new File([JSON.stringify(gltf)], 'a.gltf'), new File([floats], 'a.bin'), await picture()];
    expect(await inHalfLight(await loadModelNode(files))).toEqual([
      about(137, 137, 188, 255),
      black,
      about(255, 255, 255, 255),
      about(0, 255, 0, 255),
    ]);
  });
});
