import type { Model, ModelMaterial, ModelPointerChannel, ModelTexture } from '@biprism/mesh';
import { readModel } from '@biprism/mesh/load';
import { InstancedMesh, Material, OrthographicCamera, Scene, type Camera, type SceneNode } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel } from '@biprism/scene/animation';
import { AmbientLight } from '@biprism/scene/materials';
import { createModelNode, loadModelNode } from '@biprism/scene/model';
import { describe, expect, test } from 'vitest';
import { modelOf, node, slider, tile } from './animated-models.js';
import { about, backends, black, blue, compile, cost, draw, green, open, red } from './support.js';

const white = [255, 255, 255, 255];
const floats = (size: number, ...values: number[]) => ({ size, data: Float32Array.from(values) });
const paint = (r: number, g: number, b: number, more: Partial<ModelMaterial> = {}): ModelMaterial => ({
  ...{ name: 'paint', baseColor: [r, g, b, 1], metallic: 0, roughness: 1, emissive: [0, 0, 0] },
  ...{ alphaMode: 'opaque', alphaCutoff: 0.5, doubleSided: false, unlit: true, ...more },
});
const map = (image: number, more: Partial<ModelTexture> = {}): ModelTexture => ({
  ...{ image, uvSet: 0, wrap: ['repeat', 'repeat'], magFilter: 'nearest', minFilter: 'nearest', mipmapFilter: 'none' },
  ...more,
});
const pointer = (path: string, times: number[], values: number[], interpolation = 'linear'): ModelPointerChannel => {
  return { pointer: path, interpolation, times: Float32Array.from(times), values: Float32Array.from(values) };
};
const playing = (...pointers: ModelPointerChannel[]) => [{ name: 'go', duration: 2, channels: [], pointers }];

/** A red tile on the first pixel. Each further pixel is 0.5 to the right. */
const tiles = (more: Partial<Model>, part = {}): Model =>
  modelOf({
    nodes: [node('tile', { mesh: 0 })],
    meshes: [{ name: 'tile', parts: [{ geometry: tile(), material: 0, ...part }] }],
    materials: [paint(1, 0, 0), paint(0, 0, 1)],
    ...more,
  });
const mapped = () => ({ ...tile(), attributes: { ...tile().attributes, uv: floats(2, ...Array(12).fill(0.25)) } });
/** Its one morph target moves it by two pixels. */
const morphing = () => ({ ...tile(), targets: [{ position: floats(3, ...Array(6).fill([1, 0, 0]).flat()) }] });
const skinned = () => slider().meshes[0].parts[0].geometry;

async function encoded(type: string, ...colors: string[]): Promise<Uint8Array> {
  const canvas = new OffscreenCanvas(8 * colors.length, 8);
  const pen = canvas.getContext('2d')!;
  colors.forEach((fillStyle, at) => Object.assign(pen, { fillStyle }).fillRect(8 * at, 0, 8, 8));
  return new Uint8Array(await (await canvas.convertToBlob({ type, quality: 1 })).arrayBuffer());
}

describe.each(backends)('%s', (backend) => {
  async function stage(root: SceneNode, { ambient = true } = {}) {
    const [renderer, scene] = [await open(backend), new Scene()];
    scene.add(root);
    if (ambient) scene.add(new AmbientLight());
    const usual = new OrthographicCamera({ aspect: 1, position: [0, 0, 5] });
    return {
      look: (camera: Camera = usual) => draw(renderer, scene, camera),
      cost: () => cost(renderer, scene, usual),
    };
  }
  const still = async (model: Model, options = {}) => (await stage(await createModelNode(model, options))).look();
  const entity = async (model: Model, options = {}) => new AnimatedNode(await createAnimatedModel(model, options));

  describe.each([
    ['createModelNode', createModelNode],
    ['AnimatedNode', entity],
  ])('%s', (_, make) => {
    const picture = async (model: Model, options = {}) => (await stage(await make(model, options))).look();

    test('joints and default morph weights shape the pose at rest', async () => {
      const bone = node('bone', { translation: [1, 0, 0], scale: [2, 1, 1] });
      const nodes = [bone, node('skin', { mesh: 0, skin: 0, translation: [9, 9, 9] })];
      const inverseBindMatrices = Float32Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0.25, 0, 0, 1);
      const skins = [{ name: '', joints: [0], inverseBindMatrices }];
      expect(await picture(tiles({ nodes, skins }, { geometry: skinned() }))).toEqual([black, red, red, black]);
      const morphed = [node('', { mesh: 0 }), node('', { mesh: 0, weights: [1.5] })];
      const meshes = [{ name: '', weights: [0.5], parts: [{ geometry: morphing(), material: 0 }] }];
      expect(await picture(tiles({ nodes: morphed, meshes }))).toEqual([black, red, black, red]);
    });

    test('hidden nodes, other scenes and variants', async () => {
      const at = (pixel: number, more = {}) => node('', { mesh: 0, translation: [pixel / 2, 0, 0], ...more });
      const model = tiles(
        {
          nodes: [
            at(0),
            node('', { visible: false }),
            at(1, { parent: 1 }),
            at(2, { scenes: [0, 1] }),
            at(3, { scenes: [1] }),
          ],
          scenes: [{ name: 'day' }, { name: 'night' }],
          variants: [{ name: 'plain' }, { name: 'cold' }],
        },
        { variants: [{ material: 1, variants: [1] }] },
      );
      expect(await picture(model)).toEqual([red, black, red, black]);
      expect(await picture(model, { modelScene: 'night', variant: 'cold' })).toEqual([black, black, blue, blue]);
      await expect(make(model, { variant: 'warm' })).rejects.toThrow('no variant "warm". It has: 0 "plain", 1 "cold"');
    });

    test('instances are drawn in bulk, the mirrored ones facing front too', async () => {
      const instances = {
        translation: floats(3, 0, 0, 0, -0.5, 0, 0, 1, 0, 0),
        scale: floats(3, 1, 1, 1, -1, 1, 1, 1, 1, 1),
      };
      const root = await make(tiles({ nodes: [node('tile', { mesh: 0, translation: [0.5, 0, 0], instances })] }));
      const { look, cost } = await stage(root);
      expect(root.find('tile').children.map((mesh) => mesh instanceof InstancedMesh && mesh.count)).toEqual([2, 1]);
      // The mirrored one lies on the third instance. Alone it shows the same.
      expect(await look()).toEqual([black, red, black, red]);
      root.find('tile').children[0].visible = false;
      expect(await look()).toEqual([black, black, black, red]);
      root.setPosition(9, 0, 0);
      expect(cost().draws).toBe(0);
    });

    test("a file's cameras see what it says, whatever the scale of their nodes", async () => {
      const orthographic = { xmag: 0.5, ymag: 0.5, znear: 1, zfar: 3 };
      const perspective = { yfov: Math.PI / 2, aspectRatio: 1, znear: 0.5 };
      const nodes = [
        node('tile', { mesh: 0 }),
        node('near', { camera: { orthographic }, translation: [-1, 0, 2], scale: [9, 9, 9] }),
        node('', { camera: { name: 'wide', perspective }, translation: [-0.5, 0, 1] }),
      ];
      const root = await make(tiles({ nodes }));
      const { look } = await stage(root);
      expect(root.cameras.map(({ name }) => name)).toEqual(['near', 'wide']);
      expect(await look(root.cameras[0])).toEqual([black, black, red, red]);
      expect(await look(root.cameras[1])).toEqual([black, red, black, black]);
    });

    test('an image that does not decode is a warning that names it', async () => {
      const images = [
        { name: 'torn.png', mimeType: 'image/png', data: (await encoded('image/png', 'red')).slice(0, 40) },
      ];
      const materials = [paint(0, 1, 0, { baseColorTexture: map(0) })];
      const warnings: string[] = [];
      const model = tiles({ images, materials }, { geometry: mapped() });
      expect(await picture(model, { onWarning: (text: string) => warnings.push(text) })).toEqual([
        green,
        black,
        black,
        black,
      ]);
      expect(warnings).toEqual([expect.stringContaining('torn.png')]);
    });
  });

  test("a material of one's own gets white for an image that does not decode", async () => {
    const program = await compile(
      'uniform mat4 mvp; in vec4 position; void main() { gl_Position = mvp * position; }',
      'uniform sampler2D map; void main() { result = texture(map, vec2(0.5)); }',
    );
    const files = Object.entries({
      'a.obj': 'mtllib a.mtl\nv -1 -1 0\nv 9 -1 0\nv -1 9 0\nusemtl m\nf 1 2 3',
      'a.mtl': 'newmtl m\nmap_Kd torn.png',
      'torn.png': (await encoded('image/png', 'red')).slice(0, 40),
    }).map(([name, content]) => new File([content], name));
    const material = async (source, texture) =>
      new Material({ program, uniforms: { map: await texture(source.baseColorTexture) } });
    const loaded = await loadModelNode(files, { material, onWarning() {} });
    expect(await (await stage(loaded.node)).look()).toEqual(Array(4).fill(white));
    expect(loaded.model.warnings).toEqual([expect.stringContaining('torn.png')]);
  });

  test('setVariant switches materials, and the last call wins', async () => {
    const instances = { translation: floats(3, 0, 0, 0, 0, 0, 0), scale: floats(3, 1, 1, 1, -1, 1, 1) };
    const nodes = [node('', { mesh: 0, instances })];
    const root = await createModelNode(
      tiles({ nodes, variants: [{ name: 'cold' }] }, { variants: [{ material: 1, variants: [0] }] }),
    );
    const { look } = await stage(root);
    await root.setVariant('cold');
    expect(await look()).toEqual([blue, black, black, blue]);
    await Promise.all([root.setVariant(0), root.setVariant(undefined)]);
    expect(await look()).toEqual([red, black, black, red]);
  });

  test("a PLY's vertex colours come out as they went in", async () => {
    const header = ['float x', 'float y', 'float z', 'uchar red', 'uchar green', 'uchar blue'].map(
      (each) => `property ${each}\n`,
    );
    const model = await readModel(`ply\nformat ascii 1.0\nelement vertex 3\n${header.join('')}element face 1
property list uchar int vertex_indices\nend_header\n-1 -1 0 128 64 26\n9 -1 0 128 64 26\n-1 9 0 128 64 26\n3 0 1 2\n`);
    expect(await still(model)).toEqual(Array(4).fill(about(128, 64, 26, 255)));
  });

  test("an MTL's map_d cuts its colour map, and a height map leaves the shading alone", async () => {
    const files = {
      'a.mtl': 'newmtl m\nmap_Kd a.jpg\nmap_d b.jpg\nbump c.jpg',
      'a.jpg': await encoded('image/jpeg', 'white'),
      'b.jpg': await encoded('image/jpeg', 'black', 'black', 'white', 'white'),
      'c.jpg': await encoded('image/jpeg', 'grey'),
    };
    const corners = 'v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1';
    const model = await readModel(`mtllib a.mtl\n${corners}\nusemtl m\nf 1/1 2/2 3/3 4/4`, {
      readFile: (path) => files[path],
    });
    expect(model.warnings).toEqual([expect.stringContaining('"c.jpg" holds heights')]);
    const sharp = { ...model.materials[0].baseColorTexture, mipmapFilter: 'none' };
    const materials = [{ ...model.materials[0], unlit: true, baseColorTexture: sharp }];
    expect(await still({ ...model, materials })).toEqual([black, black, white, white]);
  });

  test('emissive strength and specular-glossiness colours are drawn', async () => {
    const lit = (extensions: object, more = {}) =>
      tiles({ materials: [paint(0, 0, 0, { unlit: false, extensions, ...more })] });
    const glow = lit({ KHR_materials_emissive_strength: { emissiveStrength: 8 } }, { emissive: [0.1, 0.05, 0] });
    const matt = { diffuseFactor: [0.8, 0.2, 0.02, 1], specularFactor: [0, 0, 0], glossinessFactor: 0 };
    expect((await still(glow))[0]).toEqual(about(231, 170, 0, 255));
    expect((await still(lit({ KHR_materials_pbrSpecularGlossiness: matt })))[0]).toEqual(about(231, 124, 39, 255));
  });

  test("a file's light shines in lux, as a clip changes it, and each map takes its own place", async () => {
    const images = [{ name: '', mimeType: 'image/png', data: await encoded('image/png', 'red', 'lime') }];
    const moved = { ...map(0), transform: { offset: [0.5, 0], rotation: 0, scale: [1, 1] } };
    const own = {
      unlit: false,
      metallic: 0,
      baseColorTexture: map(0),
      emissiveTexture: moved,
      emissive: [0.2, 0.2, 0.2],
    };
    const light = { type: 'directional', intensity: Math.PI / 2 };
    const source = tiles(
      {
        ...{ images, lights: [light], nodes: [node('tile', { mesh: 0 }), node('sun', { light })] },
        materials: [paint(1, 1, 1, { ...own, extensions: { KHR_materials_specular: { specularFactor: 0 } } })],
        clips: playing(pointer('/extensions/KHR_lights_punctual/lights/0/intensity', [0, 1], [Math.PI, 0])),
      },
      { geometry: mapped() },
    );
    const seen = async (root) => (await (await stage(root, { ambient: false })).look())[0];
    expect(await seen(await createModelNode(source))).toEqual(about(188, 124, 0, 255));
    expect(await seen(await createModelNode(source, { lights: false }))).toEqual(about(0, 124, 0, 255));
    expect(await seen((await entity(source)).play('go', { time: 0.8 }))).toEqual(about(124, 124, 0, 255));
  });

  test("pointers change an entity's material, and no other entity's", async () => {
    const model = await createAnimatedModel(
      tiles(
        {
          images: [{ name: '', mimeType: 'image/png', data: await encoded('image/png', 'white', 'lime') }],
          materials: [paint(1, 0, 0, { baseColorTexture: map(0) })],
          clips: playing(
            pointer('/materials/0/pbrMetallicRoughness/baseColorFactor', [0, 2], [1, 0, 0, 1, 0, 1, 1, 1]),
            pointer(
              '/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset',
              [0, 2],
              [0, 0, 0.5, 0],
              'step',
            ),
          ),
        },
        { geometry: mapped() },
      ),
    );
    const first = new AnimatedNode(model);
    first.add(new AnimatedNode(model, { position: [1, 0, 0] }));
    const { look } = await stage(first);
    first.play('go', { time: 1 });
    expect(await look()).toEqual([about(188, 188, 188, 255), black, red, black]);
    first.seek(2).pause();
    expect(await look()).toEqual([green, black, red, black]);
    first.stop();
    expect(await look()).toEqual([red, black, red, black]);
  });

  test('pointers hide nodes, skinned ones too, and move one weight and a camera', async () => {
    const camera = { orthographic: { xmag: 1, ymag: 1, znear: 1, zfar: 9 } };
    const intensity = '/extensions/KHR_lights_punctual/lights/0/intensity';
    const root = await entity(
      tiles({
        nodes: [
          node('bone', { translation: [1.5, 0, 0] }),
          node('skin', { parent: 0, mesh: 0, skin: 0 }),
          node('morph', { mesh: 1, visible: false }),
          node('eye', { camera, translation: [0, 0, 5] }),
        ],
        meshes: [skinned(), morphing()].map((geometry, material) => ({ name: '', parts: [{ geometry, material }] })),
        ...{ skins: slider().skins, cameras: [camera], lights: [{ type: 'point', intensity: 2 }] },
        clips: playing(
          pointer('/nodes/0/extensions/KHR_node_visibility/visible', [0, 1], [1, 0], 'step'),
          pointer('/nodes/2/extensions/KHR_node_visibility/visible', [0, 1], [0, 1], 'step'),
          pointer('/nodes/2/weights/0', [0, 1], [0, 1]),
          pointer('/cameras/0/orthographic/xmag', [1, 2], [1, 0.5]),
          pointer(intensity, [0], [10]),
        ),
      }),
    );
    const { look } = await stage(root);
    expect(await look(root.cameras[0])).toEqual([black, black, black, red]);
    root.play('go', { time: 1 });
    expect(await look(root.cameras[0])).toEqual([black, black, blue, black]);
    root.seek(2);
    expect(await look(root.cameras[0])).toEqual([black, black, blue, blue]);
    expect(root.stop({ fade: 4 }).update(1).getPointerValue(intensity)).toEqual([8]);
    root.update(3);
    expect(await look(root.cameras[0])).toEqual([black, black, black, red]);
  });
});
