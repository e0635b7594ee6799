import { packVertices, type MeshData } from '@biprism/mesh';
import { Geometry, Material, Mesh, OrthographicCamera, Scene, SceneNode } from '@biprism/scene';
import { describe, expect, test } from 'vitest';
import {
  about,
  backends,
  black,
  blue,
  compile,
  draw,
  flatProgram,
  green,
  onPixel,
  open,
  red,
  square,
} from './support.js';

const tint = (...color: number[]) => ({ uniforms: { color } });
const colored = (input: string) =>
  compile(
    `in vec4 aPos; ${input} in vec4 shade; out vec4 v; void main() { v = shade; gl_Position = aPos; }`,
    'in vec4 v; void main() { result = v; }',
  );

describe.each(backends)('%s', (backend) => {
  test('depth decides by default, and drawOrder without it', async () => {
    const renderer = await open(backend);
    const scene = new Scene();
    const material = new Material({ program: await flatProgram() });
    const near = scene.add(new Mesh(square(), material, { position: [0, 0, -0.5], ...tint(1, 0, 0, 1) }));
    scene.add(new Mesh(square(), material, { drawOrder: 1, ...tint(0, 1, 0, 1) }));
    expect((await draw(renderer, scene))[0]).toEqual(red);
    material.update({ depthTest: false });
    expect((await draw(renderer, scene))[0]).toEqual(green);
    near.drawOrder = 2;
    expect((await draw(renderer, scene))[0]).toEqual(red);
  });

  test('blended meshes go after opaque ones and back to front, as the camera moves', async () => {
    const renderer = await open(backend);
    const program = await flatProgram();
    const glass = new Material({ program, blend: 'alpha' });
    const scene = new Scene();
    scene.add(new Mesh(square(), glass, { position: [0, 0, 1], scale: 9, ...tint(1, 0, 0, 0.6) }));
    scene.add(new Mesh(square(), glass, { position: [0, 0, -1], scale: 9, ...tint(0, 1, 0, 0.6) }));
    scene.add(new Mesh(square(), new Material({ program }), { position: [0, 0, -6], scale: 9, ...tint(0, 0, 1, 1) }));
    const camera = new OrthographicCamera({ position: [0, 0, 5] });
    // The front pane leaves 0.6, the one behind 0.4 × 0.6, the wall 0.4 × 0.4.
    expect((await draw(renderer, scene, camera))[0]).toEqual(about(153, 61, 41, 255));
    camera.setPosition(0, 0, -5).lookAt([0, 0, 0]);
    expect((await draw(renderer, scene, camera))[0]).toEqual(about(61, 153, 0, 255));
  });

  test('a mirrored node, mirrored camera or clockwise mesh keeps its front faces', async () => {
    const renderer = await open(backend);
    const material = new Material({ program: await flatProgram(), cull: 'back', ...tint(1, 0, 0, 1) });
    const scene = new Scene();
    const slot = (x: number) => scene.add(new SceneNode(onPixel(x)));
    const indices = new Uint8Array([3, 2, 1, 0]);
    slot(0).add(new Mesh(square(), material, { scale: [-1, 1, 1] }));
    slot(1)
      .add(new SceneNode({ scale: [1, -1, 1] }))
      .add(new Mesh(square(), material, { scale: [-1, 1, 1] }));
    slot(2).add(
      new Mesh({ ...square(), commands: [{ primitive: 'triangle-fan', indices }], clockwise: true }, material),
    );
    slot(3).add(new Mesh(square(), material)).rotateY(Math.PI);
    expect(await draw(renderer, scene)).toEqual([red, red, red, black]);
    const camera = new OrthographicCamera({ aspect: 1, near: -1, scale: [-1, 1, 1] });
    expect(await draw(renderer, scene, camera)).toEqual([black, red, red, red]);
  });

  test('the picture follows moving, hiding, reparenting and removal', async () => {
    const renderer = await open(backend);
    const scene = new Scene({ background: [0, 0, 1] });
    const [left, right] = [0, 3].map((x) => scene.add(new SceneNode(onPixel(x))));
    const mesh = left.add(new Mesh(square(), new Material({ program: await flatProgram(), ...tint(1, 0, 0, 1) })));
    expect(await draw(renderer, scene)).toEqual([red, blue, blue, blue]);
    left.translate(0.5, 0, 0);
    expect(await draw(renderer, scene)).toEqual([blue, red, blue, blue]);
    left.visible = false;
    expect(await draw(renderer, scene)).toEqual([blue, blue, blue, blue]);
    right.add(mesh).material = new Material({ program: await flatProgram(), ...tint(0, 1, 0, 1) });
    expect(await draw(renderer, scene)).toEqual([blue, blue, blue, green]);
    right.removeFromParent();
    expect(await draw(renderer, scene)).toEqual([blue, blue, blue, blue]);
  });

  test('every command is drawn, with its range, base vertex and restart', async () => {
    // Columns of two vertices, at each edge of a pixel.
    const data = Float32Array.from([-1, -0.5, 0, 0.5, 1].flatMap((x) => [x, -1, x, 1]));
    const indices = new Uint16Array([0, 1, 2, 3, 99, 4, 5, 6, 7]);
    const geometry: MeshData = {
      attributes: { position: { data, size: 2 } },
      commands: [
        { primitive: 'triangle-strip', count: 4 },
        { primitive: 'triangle-strip', indices, restart: 99, baseVertex: 2 },
      ],
    };
    const scene = new Scene();
    scene.add(new Mesh(geometry, new Material({ program: await flatProgram(), ...tint(1, 0, 0, 1) })));
    expect(await draw(await open(backend), scene)).toEqual([red, red, black, red]);
  });

  test('inputs are fed by map, constant or location, within the attribute set', async () => {
    const renderer = await open(backend);
    const solid = (color: number[]) => ({
      data: Uint8Array.from([0, 0, 0, 0].flatMap(() => color.slice(0, 3))),
      size: 3,
      normalized: true,
    });
    const attributes = {
      ...square().attributes,
      day: { ...solid(red), location: 5 },
      night: { ...solid(blue), location: 5 },
    };
    const attributeSets = { dark: ['position', 'night'], bare: ['position'] };
    const scene = new Scene();
    const material = new Material({ name: 'wall', program: await colored('layout(location = 5)') });
    const mesh = scene.add(
      new Mesh(new Geometry({ ...square(), attributes, attributeSets }, { name: 'hut' }), material),
    );
    expect((await draw(renderer, scene))[0]).toEqual(red);
    mesh.attributeSet = 'dark';
    expect((await draw(renderer, scene))[0]).toEqual(blue);
    mesh.attributeSet = 'darc';
    expect(() => renderer.render(scene)).toThrow('Geometry "hut": no attribute set "darc". Did you mean "dark"?');
    mesh.attributeSet = 'bare';
    expect(() => renderer.render(scene)).toThrow(/no attribute feeds the input "shade".*of Material "wall"/);
    material.update({ attributes: { shade: [0, 1, 0] } });
    expect((await draw(renderer, scene))[0]).toEqual(green);
    mesh.attributeSet = undefined;
    material.update({ attributes: { shade: 'night' } });
    expect((await draw(renderer, scene))[0]).toEqual(blue);
  });

  test('a packed mesh draws like its source, with the same shader', async () => {
    const program = await compile(
      'in vec3 a_position, aNormal; in vec2 aTexCoords; out vec4 v; void main() { v = vec4(aNormal.xy, aTexCoords.x, 1); gl_Position = vec4(a_position, 1); }',
      'in vec4 v; void main() { result = v; }',
    );
    const four = (...values: number[]) => ({
      data: Float32Array.from([0, 0, 0, 0].flatMap(() => values)),
      size: values.length,
    });
    const position = { data: new Float32Array([-0.5, -1, 0, 0.5, -1, 0, 0.5, 1, 0, -0.5, 1, 0]), size: 3 };
    const source = { ...square(), attributes: { position, normal: four(0.6, 0.8, 0), uv: four(0.2, 0) } };
    const packed = packVertices(source).mesh;
    expect(packed.attributes.position.scale).toBeDefined();
    const renderer = await open(backend);
    for (const data of [source, packed]) {
      const scene = new Scene();
      scene.add(new Mesh(data, new Material({ program })));
      expect(await draw(renderer, scene)).toEqual([black, about(153, 204, 51, 255), about(153, 204, 51, 255), black]);
    }
  });

  test('geometry is shared, updated, freed and uploaded again', async () => {
    const renderer = await open(backend);
    const data = square();
    const material = new Material({ program: await flatProgram(), ...tint(1, 0, 0, 1) });
    const scene = new Scene();
    const [{ geometry }] = [0, 2].map((x) => scene.add(new Mesh(data, material, onPixel(x))));
    expect(await draw(renderer, scene)).toEqual([red, black, red, black]);
    expect(renderer.resources).toEqual({ geometries: 1, materials: 1, textures: 0 });

    data.attributes.position.data.set([1, -1, 3, -1, 3, 1, 1, 1]);
    geometry.update();
    expect(await draw(renderer, scene)).toEqual([black, red, black, red]);
    geometry.update(square());
    expect(await draw(renderer, scene)).toEqual([red, black, red, black]);
    expect(renderer.resources.geometries).toBe(1);

    scene.dispose();
    expect(renderer.resources).toEqual({ geometries: 0, materials: 0, textures: 0 });
    expect(await draw(renderer, scene)).toEqual([red, black, red, black]);
  });
});

test('one scene serves two renderers, and outlives them', async () => {
  const scene = new Scene();
  const { material } = scene.add(new Mesh(square(), new Material({ program: await flatProgram() }), onPixel(1)));
  const renderers = [await open('webgl2'), await open('webgpu')];
  for (const color of [red, green]) {
    material.uniforms.set(
      'color',
      color.map((value) => value / 255),
    );
    for (const renderer of renderers) expect(await draw(renderer, scene)).toEqual([black, color, black, black]);
  }
  for (const renderer of renderers) renderer.dispose();
  expect(() => renderers[0].render(scene)).toThrow('Renderer: it was disposed.');
  expect(material.copies.size).toBe(0);
  expect(await draw(await open('webgl2'), scene)).toEqual([black, green, black, black]);
});
