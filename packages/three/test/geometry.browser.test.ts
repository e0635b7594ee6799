import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { compare, near, pixelAt } from './support.js';

const shaded = 'varying vec3 shade; void main() { gl_FragColor = vec4(shade, 1.0); }';
const vertex = (declarations, body, place = 'vec4(position, 1.0)') =>
  `${declarations} varying vec3 shade; void main() { ${body}\ngl_Position = projectionMatrix * modelViewMatrix * ${place}; }`;
const ramp = (count, step) => Array.from({ length: count }, (_, at) => (at * step) % 1);

test('attributes of any type and layout are read, and missing ones have their defaults', () =>
  compare(({ add }) => {
    const geometry = new THREE.PlaneGeometry(2, 2);
    const both = new THREE.InterleavedBuffer(new Float32Array(ramp(12, 0.37)), 3);
    geometry.setAttribute('one', new THREE.InterleavedBufferAttribute(both, 1, 0));
    geometry.setAttribute('two', new THREE.InterleavedBufferAttribute(both, 2, 1));
    geometry.setAttribute(
      'bytes',
      new THREE.Uint8BufferAttribute(
        ramp(16, 0.29).map((x) => 255 * x),
        4,
        true,
      ),
    );
    geometry.setAttribute('whole', new THREE.Int32BufferAttribute([0, 1, 2, 3], 1));
    geometry.setAttribute('shorts', new THREE.Uint16BufferAttribute([0, 1, 2, 3, 3, 2, 1, 0], 2));
    const declarations =
      'attribute float one; attribute vec4 two, bytes, absent; attribute int whole; attribute vec2 shorts;';
    const body =
      'shade = vec3(one + two.y * two.w, bytes.y + shorts.y / 3.0, float(whole) / 3.0 + absent.w + absent.x) * 0.5;';
    return add({ vertexShader: vertex(declarations, body), fragmentShader: shaded }, geometry);
  }));

test('instanced attributes, a matrix among them, and gl_InstanceID', () =>
  compare(({ add }) => {
    const geometry = new THREE.InstancedBufferGeometry().copy(new THREE.PlaneGeometry(0.5, 0.5));
    const places = [-0.5, 0, 0.5].flatMap(
      (x) => new THREE.Matrix4().makeScale(1, 1 + x, 1).setPosition(x, x, 0).elements,
    );
    geometry.setAttribute('place', new THREE.InstancedBufferAttribute(new Float32Array(places), 16));
    geometry.setAttribute('red', new THREE.InstancedBufferAttribute(new Float32Array([1, 0.5, 0.2]), 1));
    geometry.instanceCount = 3;
    const body = 'shade = vec3(red, float(gl_InstanceID) / 2.0, float(gl_VertexID) / 3.0);';
    const vertexShader = vertex('attribute mat4 place; attribute float red;', body, 'place * vec4(position, 1.0)');
    return add({ vertexShader, fragmentShader: shaded }, geometry);
  }));

test('one material draws meshes, and InstancedMeshes with and without colours, as they change', () =>
  compare(async ({ material, scene, renderer, camera }) => {
    const shared = await material({
      vertexShader: `varying vec3 shade;
        void main() {
          shade = vec3(uv, 0.5);
          #ifdef USE_INSTANCING_COLOR
          shade = instanceColor;
          #endif
          #include <begin_vertex>
          #include <project_vertex>
        }`,
      fragmentShader: shaded,
    });
    const geometry = new THREE.PlaneGeometry(0.25, 0.25);
    const sets = [0, 1, 2].map((row) => new THREE.InstancedMesh(geometry, shared, 3).translateY(0.5 * row - 0.75));
    scene.add(...sets, new THREE.Mesh(geometry, shared).translateY(0.75));
    for (const step of [0.25, 0.5]) {
      for (const [row, set] of sets.entries()) {
        for (const at of [0, 1, 2])
          set.setMatrixAt(at, new THREE.Matrix4().makeTranslation(step * (at - 1) + row / 8, 0, 0));
        for (const at of row > 0 ? [0, 1, 2] : []) set.setColorAt(at, new THREE.Color(at / 2, step * row, 1));
        set.instanceMatrix.needsUpdate = true;
        if (row > 0) set.instanceColor.needsUpdate = true;
      }
      if (step < 0.5) renderer.render(scene, camera);
    }
  }));

test('vertexColors declares the colour', () =>
  compare(({ add }) => {
    const geometry = new THREE.PlaneGeometry(2, 2).setAttribute(
      'color',
      new THREE.Float32BufferAttribute(ramp(12, 0.41), 3),
    );
    return add({ vertexColors: true, vertexShader: vertex('', 'shade = color;'), fragmentShader: shaded }, geometry);
  }));

const sprites = {
  vertexShader: vertex('attribute float size;', 'shade = vec3(float(gl_VertexID) / 3.0); gl_PointSize = size;'),
  fragmentShader: 'varying vec3 shade; void main() { gl_FragColor = vec4(gl_PointCoord, shade.b, 1.0); }',
};

function cloud() {
  const places = [-0.5, -0.5, 0, 0.5, -0.5, 0, -0.5, 0.5, 0, 0.5, 0.5, 0];
  return new THREE.BufferGeometry()
    .setAttribute('position', new THREE.Float32BufferAttribute(places, 3))
    .setAttribute('size', new THREE.Float32BufferAttribute([16, 8, 20, 4], 1));
}

test('points have a size and gl_PointCoord', async () => {
  const pictures = await compare(async ({ material, scene }) =>
    scene.add(new THREE.Points(cloud(), await material(sprites))),
  );
  for (const pixels of pictures) expect(pixelAt(pixels, 10, 20)).toEqual(near([40, 56, 0]));
});

test('points follow their object, attributes, index and draw range', () =>
  compare(async ({ material, scene, renderer, camera }) => {
    const points = new THREE.Points(
      cloud().setIndex([3, 2, 1, 0]),
      await material({ ...sprites, side: THREE.BackSide }),
    );
    renderer.render(scene.add(points), camera);
    points.geometry.attributes.size.setX(1, 12).needsUpdate = true;
    points.geometry.setDrawRange(1, 2);
    points.position.x = 0.25;
    scene.add(new THREE.Points(cloud(), points.material).translateZ(-1));
  }));

test('lines are drawn', () =>
  compare(async ({ material, scene }) => {
    const ends = [-1, 1 / 64, 0, 1, 1 / 64, 0, 17 / 64, -1, 0, 17 / 64, 1, 0];
    const geometry = new THREE.BufferGeometry().setAttribute('position', new THREE.Float32BufferAttribute(ends, 3));
    const vertexShader = vertex('', 'shade = position * 0.5 + 0.5;');
    scene.add(new THREE.LineSegments(geometry, await material({ vertexShader, fragmentShader: shaded })));
  }));
