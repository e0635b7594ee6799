import { sphere } from '@biprism/mesh';
import { Mesh, PerspectiveCamera, Texture } from '@biprism/scene';
import { Environment, PhysicalMaterial } from '@biprism/scene/lighting';
import { LambertMaterial, MetallicRoughnessMaterial } from '@biprism/scene/materials';
import { describe, expect, test } from 'vitest';
import { backends, cost } from '../support.js';
import { flatCamera, near, sceneOf, studio, wall } from './support.js';

/** Its top row is +y, its middle +x, and u rises towards +z. */
function panorama(lightToward) {
  const data = Float32Array.from({ length: 4 * 128 * 64 }, (_, index) => {
    const [turn, tilt] = [(((index >> 2) % 128) - 63.5) * (Math.PI / 64), ((index >> 9) + 0.5) * (Math.PI / 64)];
    return (
      lightToward(Math.cos(turn) * Math.sin(tilt), Math.cos(tilt), Math.sin(turn) * Math.sin(tilt))[index % 4] ?? 1
    );
  });
  return new Texture({ width: 128, height: 64, format: 'rgba16float', data });
}
const compass = panorama((...way) => way.map((part) => 0.5 + 0.5 * part));
const ball = (material, position) => new Mesh(sphere({ radius: 0.5, segments: 96 }), material, { position });

/** The pixels of a ball that fills a square of `side`, with their normals. */
const onBall = (side) =>
  Array.from({ length: side * side }, (_, at) => [at % side, Math.floor(at / side)])
    .map(([x, y]) => [x, y, ...[x, y].map((part) => (2 * part + 1) / side - 1)])
    .filter(([, , u, v]) => Math.hypot(u, v) < 0.97)
    .map(([x, y, u, v]) => ({ x, y, normal: [u, v, Math.sqrt(1 - u * u - v * v)] }));

describe.each(backends)('%s', (backend) => {
  test('in a furnace, a white surface of any roughness and metalness is within 2% of the light', async () => {
    const materials = [0, 0.5, 1].flatMap((metallic) =>
      [0, 0.1, 0.3, 0.6, 1].map((roughness) => new MetallicRoughnessMaterial({ metallic, roughness })),
    );
    materials.push(
      new LambertMaterial(),
      new PhysicalMaterial({ clearcoat: 1, sheenColor: [1, 1, 1], sheenRoughness: 0.5, anisotropy: 0.7, ior: 2 }),
    );
    const scene = sceneOf(
      new Environment({ source: 'white', intensity: 0.5, size: 32 }),
      ...materials.map((one, at) => ball(one, [at - 8, 0, 0])),
    );
    const at = await (await studio(backend, 16 * 17, 16)).look(scene, flatCamera(1));
    const values = materials.flatMap((_, index) => onBall(16).flatMap(({ x, y }) => at(16 * index + x, y)));
    expect([Math.min(...values), Math.max(...values)]).toEqual(near([0.5, 0.5], 0.01));
  });

  test('a mirror shows each direction of a panorama, a matt ball its average, and turning the node turns it', async () => {
    const environment = new Environment({ source: compass, size: 64 });
    const scene = sceneOf(
      environment,
      ball(new MetallicRoughnessMaterial({ metallic: 1, roughness: 0 }), [-0.5, 0, 0]),
      ball(new LambertMaterial(), [0.5, 0, 0]),
    );
    const { look } = await studio(backend, 32, 16);
    for (const seenFrom of [(way) => way, ([x, y, z]) => [-z, y, x]]) {
      const at = await look(scene, flatCamera(1));
      for (const { x, y, normal } of onBall(16)) {
        const mirrored = normal.map((part, axis) => 2 * normal[2] * part - Number(axis === 2));
        expect(at(x, y)).toEqual(
          near(
            seenFrom(mirrored).map((part) => 0.5 + 0.5 * part),
            0.02,
          ),
        );
        // The cosine's average of a direction is two thirds of the normal.
        expect(at(16 + x, y)).toEqual(
          near(
            seenFrom(normal).map((part) => 0.5 + part / 3),
            0.02,
          ),
        );
      }
      environment.rotateY(Math.PI / 2);
    }
  });

  test("a small sun lights a matt ball by the cosine, in the middle of the cube's face as in its corner", async () => {
    const [inside, cone] = [Math.cos(0.2), 2 * Math.PI * (1 - Math.cos(0.2))];
    const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    const suns = [[0, 0, 1], Array(3).fill(Math.sqrt(1 / 3)), [-Math.SQRT1_2, 0, Math.SQRT1_2]];
    const source = panorama((...way) => suns.map((sun) => (dot(way, sun) > inside ? (0.8 * Math.PI) / cone : 0)));
    const scene = sceneOf(new Environment({ source, size: 32 }), ball(new LambertMaterial(), [0, 0, 0]));
    const at = await (await studio(backend, 16, 16)).look(scene, flatCamera(1));
    const errors = onBall(16).flatMap(({ x, y, normal }) =>
      suns.flatMap((sun, channel) => (dot(normal, sun) > 0.3 ? at(x, y)[channel] - 0.79 * dot(normal, sun) : [])),
    );
    expect([Math.min(...errors), Math.max(...errors)]).toEqual(near([0, 0], 0.04));
  });

  test("a rough metal under a small sun reflects what GGX's formula gives", async () => {
    const [inside, cone] = [Math.cos(0.15), 2 * Math.PI * (1 - Math.cos(0.15))];
    const source = panorama((x, y, z) => [z > inside ? 1 / cone : 0, 0, 0]);
    const { look } = await studio(backend, 1);
    // The first has a mip level of its own, and the second lies between two.
    for (const [roughness, slack] of [
      [(2 / 3) ** 1.5, 0.1],
      [0.6, 0.25],
    ]) {
      const material = new MetallicRoughnessMaterial({ metallic: 1, roughness, color: [0.1, 0.1, 0.1] });
      const [red] = (await look(sceneOf(new Environment({ source, size: 64 }), wall(2, material)), flatCamera(1)))(
        0,
        0,
      );
      // Head on, D is 1 / (π α²), and nothing is masked.
      expect(red / (0.1 / (4 * Math.PI * roughness ** 4))).toEqual(near([1], slack)[0]);
    }
  });

  test('the sky stands behind the scene, is filtered once, and comes back on the other backend', async () => {
    const environment = new Environment({ source: compass, background: true, size: 32 });
    const scene = sceneOf(environment, ball(new LambertMaterial({ color: [0, 1, 0] }), [3, 0, 0]));
    const camera = new PerspectiveCamera({ target: [1, 0, 0], fov: Math.PI / 2 });
    const { look, renderer } = await studio(backend, 15, 15, { replaceCanvas: () => new OffscreenCanvas(15, 15) });
    await renderer.prepare(scene, camera);
    const corner = [1, 14 / 15, 14 / 15].map((part, _, all) => 0.5 + (0.5 * part) / Math.hypot(...all));
    const wanted = [near(corner, 0.02), near([0, 0.5, 0], 0.02)];
    let at = await look(scene, camera);
    expect([at(14, 14), at(7, 7)]).toEqual(wanted);
    expect(cost(renderer, scene, camera).draws).toBe(2);
    await renderer.setBackend(backends.find((other) => other !== backend));
    at = await look(scene, camera);
    expect([at(14, 14), at(7, 7)]).toEqual(wanted);
    Object.assign(environment, { source: 'white', color: [0.2, 0.4, 0.6], blur: 0.5 });
    expect((await look(scene, camera))(14, 14)).toEqual(near([0.2, 0.4, 0.6]));
    environment.visible = false;
    expect((await look(scene, camera)).pixels.flat().filter((byte) => byte % 255)).toEqual([]);
  });
});
