import { Material, Mesh, OrthographicCamera, PerspectiveCamera, Scene, SceneNode, Texture } from '@biprism/scene';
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
  placed,
  red,
  square,
} from './support.js';

const cover = 'in vec4 position; void main() { gl_Position = position; }';

describe.each(backends)('%s', (backend) => {
  test('the nearest value wins, and a deleted one uncovers the next', async () => {
    const renderer = await open(backend);
    const program = await flatProgram();
    const scene = new Scene({ uniforms: { color: [1, 0, 0, 1], unused: 1 } });
    const plain = new Material({ program });
    const own = new Material({ program, uniforms: { color: [0, 1, 0, 1] } });
    const meshes = [plain, own, own, own].map((material, x) => scene.add(new Mesh(square(), material, onPixel(x))));
    meshes[2].uniforms.set('color', [0, 0, 1, 1]);
    expect(await draw(renderer, scene)).toEqual([red, green, blue, green]);

    own.uniforms.delete('color');
    expect(await draw(renderer, scene)).toEqual([red, red, blue, red]);
    meshes[2].uniforms.delete('color');
    scene.uniforms.delete('color');
    expect(await draw(renderer, scene)).toEqual(Array(4).fill([255, 255, 255, 255]));
  });

  test('a material that two scenes share takes the values of each', async () => {
    const renderer = await open(backend);
    const material = new Material({ program: await flatProgram() });
    const scenes = [red, green].map((color) => new Scene({ uniforms: { color: color.map((value) => value / 255) } }));
    for (const scene of scenes) scene.add(new Mesh(square(), material));
    expect((await draw(renderer, scenes[0]))[0]).toEqual(red);
    expect((await draw(renderer, scenes[1]))[0]).toEqual(green);
  });

  test('structs merge member by member, and array elements apply in the order of setting', async () => {
    const program = await compile(
      cover,
      `struct Light { float power; vec2 tint; }; uniform Light lights[2]; uniform float weights[2];
       void main() { result = vec4(lights[1].power, lights[1].tint.y, weights[1], 1); }`,
    );
    const scene = new Scene({ uniforms: { lights: [{ power: 1 }, { power: 0.2, tint: [0, 1], range: 9 }] } });
    const material = new Material({
      program,
      uniforms: { 'lights[1]': { tint: [0, 0.4] }, weights: [0, 0], 'weights[1]': 1 },
    });
    scene.add(new Mesh(square(), material));
    material.uniforms.set('weights', [0, 0.6]);
    expect((await draw(await open(backend), scene))[0]).toEqual(about(51, 102, 153, 255));
  });

  // The square covers x from 3 to 5 at 2 units before the camera, whose view there runs from x = 1 to 9.
  test.each([
    ['three.js', 'uniform mat4 projectionMatrix, modelViewMatrix;', 'projectionMatrix * modelViewMatrix'],
    ['learnopengl', 'uniform mat4 projection, view, model;', 'projection * view * model'],
    ['u_ prefix', 'uniform mat4 u_ViewProjectionMatrix, u_world;', 'u_ViewProjectionMatrix * u_world'],
    ['u prefix', 'uniform mat4 uPMatrix, uMVMatrix;', 'uPMatrix * uMVMatrix'],
    [
      'gltut, in a block',
      'layout(std140) uniform Global { mat4 cameraToClipMatrix, worldToCameraMatrix; }; uniform mat4 modelToWorldMatrix;',
      'cameraToClipMatrix * worldToCameraMatrix * modelToWorldMatrix',
    ],
    ['a named block', 'layout(std140) uniform Object { mat4 mvp; } object;', 'object.mvp'],
    [
      'inverses',
      'uniform mat4 clipToCameraMatrix, inverseView, model;',
      'inverse(inverseView * clipToCameraMatrix) * model',
    ],
  ])('transforms arrive under common names: %s', async (_, declarations, product) => {
    const program = await compile(
      `${declarations} in vec4 position; void main() { gl_Position = ${product} * position; }`,
      'void main() { result = vec4(1, 0, 0, 1); }',
    );
    const scene = new Scene();
    scene
      .add(new SceneNode({ position: [3, 0, 0] }))
      .add(new Mesh(square(), new Material({ program }), { position: [1, 0, 1] }));
    const camera = new PerspectiveCamera({ fov: 2 * Math.atan(0.5), position: [5, 0, 3] });
    expect(await draw(await open(backend), scene, camera)).toEqual([black, red, black, black]);
  });

  // Stretching x by 2 tilts the normal (3, 2, 0) to (1.5, 2, 0), or (0.6, 0.8, 0). The camera's roll makes that (0.8, −0.6, 0).
  const inWorld = [204, 230, 128, 255];
  const inView = [230, 51, 128, 255];
  test.each([
    ['mat3 normalMatrix', 'modelViewMatrix', inView],
    ['mat3 normalMatrix', 'modelMatrix', inView],
    ['mat3 normalMatrix', 'model', inWorld],
    ['mat4 u_NormalMatrix', 'u_ModelMatrix', inWorld],
    ['mat4 normalModelToCameraMatrix', 'model', inView],
    ['mat3 worldNormalMatrix', 'modelView', inWorld],
  ])('%s beside %s is in the space that such shaders expect', async (declaration, other, expected) => {
    const normal = `normalize(mat3(${declaration.slice(5)}) * vec3(3, 2, 0))`;
    const program = await compile(
      cover,
      `uniform ${declaration}; uniform mat4 ${other}; void main() { result = vec4(0.5 + 0.5 * ${normal}, 1); }`,
    );
    const scene = new Scene();
    scene.add(new Mesh(square(), new Material({ program }), { scale: [2, 1, 1], position: [7, 0, 0] }));
    const camera = new OrthographicCamera().rotateZ(Math.PI / 2);
    expect((await draw(await open(backend), scene, camera))[0]).toEqual(about(...expected));
  });

  test('time, resolution and camera position are filled in, unless set, unmapped or in a struct', async () => {
    const program = await compile(
      cover,
      `struct Lamp { vec3 viewPos; }; uniform Lamp lamp; uniform float u_time, tick; uniform ivec2 resolution; uniform vec3 viewPos;
       void main() { result = vec4(u_time + tick, float(resolution.x + resolution.y) / 25.0, viewPos.z + lamp.viewPos.z, 1); }`,
    );
    const renderer = await open(backend, { clock: () => 0.4 });
    const scene = new Scene();
    const { material } = scene.add(new Mesh(square(), new Material({ program })));
    const camera = new SceneNode({ position: [0, 0, 0.5] }).add(new PerspectiveCamera({ position: [0, 0, 0.1] }));
    expect((await draw(renderer, scene, camera))[0]).toEqual(about(102, 51, 153, 255));
    material.update({ autoUniforms: { tick: 'time', viewPos: false } });
    scene.uniforms.set('u_time', 0.2);
    expect((await draw(renderer, scene, camera))[0]).toEqual(about(153, 51, 0, 255));
  });

  test('ten thousand kilometres out, a millimetre still shows', async () => {
    const scene = new Scene();
    const material = new Material({ program: await flatProgram(), uniforms: { color: [1, 0, 0, 1] } });
    scene.add(new Mesh(square(), material, { position: [1e7 + 0.0015, 0, -1], scale: 0.0005 }));
    const camera = new OrthographicCamera({ height: 0.001, position: [1e7, 0, 0] });
    expect(await draw(await open(backend), scene, camera)).toEqual([black, black, black, red]);
  });

  test('textures are shared, overridden by a mesh, updated and resized', async () => {
    const program = await compile(
      placed,
      'uniform sampler2D map; void main() { result = texelFetch(map, textureSize(map, 0) - 1, 0); }',
    );
    const renderer = await open(backend);
    const data = new Uint8Array(red);
    const map = new Texture({ data, width: 1, height: 1 });
    const picture = new OffscreenCanvas(1, 1);
    const paint = (color: string) =>
      Object.assign(picture.getContext('2d')!, { fillStyle: color }).fillRect(picture.width - 1, 0, 1, 1);
    const own = new Texture({ data: picture });
    const scene = new Scene({ uniforms: { map } });
    const material = new Material({ program });
    for (const x of [0, 1, 2])
      scene.add(new Mesh(square(), material, { ...onPixel(x), uniforms: x === 1 ? { map: own } : {} }));
    paint('#00f');
    expect(await draw(renderer, scene)).toEqual([red, blue, red, black]);
    expect(renderer.resources.textures).toBe(2);

    data.set(green);
    map.update();
    picture.width = 2;
    paint('#f00');
    own.update();
    expect(await draw(renderer, scene)).toEqual([green, red, green, black]);
    map.update({ data: new Uint8Array([...red, ...blue]), width: 2 });
    own.dispose();
    expect(await draw(renderer, scene)).toEqual([blue, red, blue, black]);
  });
});

test('a wrong name or value is refused where it is given', async () => {
  const program = await compile(
    placed,
    'uniform vec3 lightPos; uniform sampler2D map; void main() { result = texture(map, lightPos.xy); }',
  );
  const floor = new Material({ name: 'floor', program, uniforms: { lightPos: [1, 2, 3] } });
  const texture = new Texture({ width: 1, height: 1 });
  const unknown = `Material "floor": no uniform "lightPoss" in ${program.name}. Did you mean "lightPos"?`;
  expect(() => floor.uniforms.set('lightPoss', [0, 0, 0])).toThrow(unknown);
  expect(() => new Mesh(square(), floor, { uniforms: { lightPoss: [0, 0, 0] } })).toThrow(unknown);
  expect(() => floor.uniforms.set('lightPos', [0, 0])).toThrow('takes 3 numbers, but got 2');
  expect(() => floor.uniforms.set('lightPos', '#fff' as never)).toThrow('"lightPos" cannot be #fff');
  expect(() => floor.uniforms.set('lightPos', texture)).toThrow('"lightPos" is no sampler');
  expect(() => floor.uniforms.set('mapp', texture)).toThrow('Did you mean "map"?');
  expect(() => floor.uniforms.set('map', 0)).toThrow('"map" is a sampler. Give it a Texture.');
  expect(() => floor.update({ autoUniforms: { lightPos: 'view' } })).toThrow(
    '"lightPos" is vec3, but view needs mat4.',
  );
  expect(() => floor.update({ autoUniforms: { mvp: 'modelview' as never } })).toThrow('Did you mean "modelView"?');
  expect(() => floor.update({ attributes: { positon: 'position' } })).toThrow('Did you mean "position"?');
  expect(() => new Material({ program: 'void main() {}' as never })).toThrow('it needs a compiled program');
  expect(floor.uniforms.get('lightPos')).toEqual([1, 2, 3]);
});
