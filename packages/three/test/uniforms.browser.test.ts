import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { compare, near, passUv, pixelAt } from './support.js';

test('a colour reaches the canvas as the shader wrote it, the right way up', async () => {
  const pictures = await compare(({ add }) =>
    add({
      uniforms: { blue: { value: 0.25 } },
      fragmentShader: 'uniform float blue; varying vec2 vUv; void main() { gl_FragColor = vec4(vUv, blue, 1.0); }',
    }),
  );
  for (const pixels of pictures) expect(pixelAt(pixels, 8, 40)).toEqual(near([34, 161, 64], 1));
});

test("values of three's types fill scalars, vectors, matrices, arrays and structs", async () => {
  const fragmentShader = `struct Lamp { vec3 color; float gain; vec2 spots[2]; };
    uniform Lamp lamps[2]; uniform bool on; uniform int count; uniform uint bits; uniform ivec2 pair;
    uniform vec3 tint, list[2], packed[2]; uniform vec4 turn; uniform float weights[3]; uniform vec2 plain;
    uniform mat2 m2; uniform mat3 m3; uniform mat4 m4[2]; uniform float unset;
    void main() {
      vec3 bands[12] = vec3[](lamps[1].color * lamps[1].gain, vec3(lamps[0].spots[1], lamps[1].spots[0].y),
        vec3(on, float(count) / -10.0, float(bits >> 24u) / 255.0), vec3(vec2(pair) / 10.0, unset), tint, list[1], packed[1],
        turn.yzw, vec3(weights[0], weights[1], weights[2]), vec3(m2[1], plain.y), m3[2], m4[1][3].xyz);
      gl_FragColor = vec4(bands[int(gl_FragCoord.x) / 5 % 12], 1.0);
    }`;
  const { Color, Vector2, Vector3 } = THREE;
  const values = {
    lamps: [
      { color: new Color(0), gain: 0, spots: [new Vector2(), new Vector2(0.2, 0.4)] },
      { color: new Color(1, 0.4, 0.8), gain: 0.5, spots: [new Vector2(0, 0.6), new Vector2()] },
    ],
    ...{ on: true, count: -4, bits: 0xcc000000, pair: [2, 6], tint: new Color(0.2, 0.4, 0.6) },
    list: [new Vector3(), new Vector3(0.8, 0.2, 0.4)],
    packed: new Float32Array([0, 0, 0, 0.6, 0.8, 0.2]),
    ...{ turn: new THREE.Quaternion(0, 0.2, 0.6, 1), weights: [0.4, 0.2, 1], plain: { x: 0, y: 0.8 } },
    m2: [0, 0, 0.2, 0.6],
    m3: new THREE.Matrix3().makeTranslation(0.4, 0.6),
    m4: [new THREE.Matrix4(), new THREE.Matrix4().makeTranslation(1, 0.8, 0.6)],
  };
  const uniforms = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  const fifths = '2.5 1 2|1 2 3|5 2 4|1 3 0|1 2 3|4 1 2|3 4 1|1 3 5|2 1 5|1 3 4|2 3 5|5 4 3'.split('|');
  for (const pixels of await compare(({ add }) => add({ uniforms, fragmentShader }))) {
    expect(fifths.map((_, band) => pixelAt(pixels, 5 * band + 2, 9))).toEqual(
      fifths.map((color) => near(color.split(' ').map((part) => 51 * part))),
    );
  }
});

const tinted = 'uniform vec3 tint; void main() { gl_FragColor = vec4(tint, 1.0); }';

test('materials of one program keep their own values, and each change shows in the next frame', async () => {
  const pictures = await compare(async ({ add, renderer, scene, camera }) => {
    const left = await add({ uniforms: { tint: { value: new THREE.Color(1, 0, 0) } }, fragmentShader: tinted });
    const [right, still] = [left.clone(), left.clone()];
    right.material = left.material.clone();
    right.material.uniforms.tint.value.setRGB(0, 0, 1);
    scene.add(right, still);
    for (const one of scene.children) one.scale.setScalar(0.25);
    renderer.render(scene, camera);
    left.material.uniforms.tint.value.g = 1;
    left.position.x = -0.75;
    renderer.render(scene, camera);
    right.position.x = 0.75;
    right.material.uniforms.tint.value = [0, 1, 1];
    camera.position.y = 0.5;
  });
  const expected = [near([255, 255, 0]), near([255, 255, 0]), near([0, 255, 255])];
  for (const pixels of pictures) expect([8, 32, 56].map((x) => pixelAt(pixels, x, 16))).toEqual(expected);
});

test('with uniformsNeedUpdate, a value changes between objects of one frame', () =>
  compare(async ({ add, scene }) => {
    const first = await add({ uniforms: { tint: { value: new THREE.Color() } }, fragmentShader: tinted });
    scene.add(first.clone(), first.clone());
    for (const [index, one] of scene.children.entries()) {
      one.translateX(0.6 * (index - 1)).scale.setScalar(0.25);
      one.onBeforeRender = () => {
        one.material.uniforms.tint.value.setRGB(index / 2, 0.5, 1 - index / 2);
        one.material.uniformsNeedUpdate = true;
      };
    }
  }));

test('a UniformsGroup fills a block', () =>
  compare(({ add }) => {
    const group = new THREE.UniformsGroup().setName('Look');
    for (const value of [0.5, new THREE.Vector3(1, 0.5, 0.25), new THREE.Matrix4().makeScale(0.5, 0.75, 1)])
      group.add(new THREE.Uniform(value));
    const block = 'uniform Look { float gain; vec3 tint; mat4 place; };';
    return add({
      uniformsGroups: [group],
      vertexShader: `${block} void main() { gl_Position = place * vec4(position, 1.0); }`,
      fragmentShader: `${block} void main() { gl_FragColor = vec4(tint * gain, 1.0); }`,
    });
  }));

test.each([false, true])('the implicit matrices and the camera are there (highPrecision: %s)', async (isPrecise) => {
  const vertexShader = `varying vec3 shade;
    void main() {
      vec4 world = modelMatrix * vec4(position, 1.0);
      shade = normalize(normalMatrix * normal) * 0.3 + normalize(cameraPosition - world.xyz) * 0.2 + (isOrthographic ? 0.3 : 0.5);
      gl_Position = projectionMatrix * mix(viewMatrix * world, modelViewMatrix * vec4(position, 1.0), 0.5);
    }`;
  const fragmentShader = `varying vec3 shade;
    void main() { gl_FragColor = vec4(shade.xy, viewMatrix[0].z + gl_FragCoord.z * 0.5, 1.0); }`;
  for (const isOrthographic of [false, true]) {
    await compare(
      async ({ add, camera, renderer }) => {
        renderer.highPrecision = isPrecise;
        const knot = await add(
          { vertexShader, fragmentShader, name: `${isPrecise}` },
          new THREE.TorusKnotGeometry(0.5, 0.2),
        );
        knot.rotateY(0.7).translateX(0.1).scale.set(1, 0.6, 1.2);
        const eye = isOrthographic ? new THREE.OrthographicCamera(-1, 1, 1, -1, 0.5, 3) : camera;
        eye.position.set(0.4, 0.5, 1.2);
        eye.lookAt(0, 0, 0);
        return eye;
      },
      { options: { name: `precise ${isPrecise}` } },
    );
  }
});

test('defines choose code, and false leaves a macro undefined', () =>
  compare(({ add }) =>
    add({
      defines: { STEPS: 3, WARM: '', COLD: false, GAIN: '0.5' },
      vertexShader: passUv,
      fragmentShader: `varying vec2 vUv; void main() {
        gl_FragColor = vec4(floor(vUv * float(STEPS)) * GAIN, 0.0, 1.0);
        #if defined(WARM) && !defined(COLD)
        gl_FragColor.b = 1.0;
        #endif
      }`,
    }),
  ));

test('GLSL3 and raw shaders declare their own', async () => {
  await compare(({ add }) =>
    add({
      glslVersion: THREE.GLSL3,
      vertexShader: passUv.replace('varying', 'out'),
      fragmentShader: 'in vec2 vUv; out vec4 own; void main() { own = vec4(vUv.yx, 0.5, 1.0); }',
    }),
  );
  await compare(({ add }) =>
    add({
      raw: true,
      vertexShader: `uniform mat4 projectionMatrix, modelViewMatrix; attribute vec3 position; attribute vec2 uv; ${passUv}`,
      fragmentShader: 'precision mediump float; varying vec2 vUv; void main() { gl_FragColor = vec4(0.5, vUv, 1.0); }',
    }),
  );
});
