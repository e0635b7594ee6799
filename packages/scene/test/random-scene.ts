import type { CompiledProgram } from '@biprism/device';
import { box, cone, sphere, type MeshData } from '@biprism/mesh';
import { Geometry, Material, Mesh, PerspectiveCamera, Scene, SceneNode, Texture } from '@biprism/scene';
import { compile, square } from './support.js';

const shade = 'result = vec4(color.rgb * (0.6 + 0.4 * normalize(n).z), color.a);';

/** One for each way that the renderer can draw: instanced, with values that do not batch, and from a block. */
export const randomPrograms = (): Promise<CompiledProgram[]> =>
  Promise.all([
    compile(
      `uniform mat4 modelView, projection; uniform mat3 normalMatrix; in vec3 position; out vec3 n;
       void main() { n = normalMatrix * (position + 0.1); gl_Position = projection * modelView * vec4(position, 1); }`,
      `uniform vec4 color = vec4(1); in vec3 n; void main() { ${shade} }`,
    ),
    compile(
      `uniform mat4 model, view, projection; in vec3 position; out vec3 n;
       void main() { n = position + float(gl_VertexID % 3 + 1); gl_Position = projection * view * model * vec4(position, 1); }`,
      `uniform vec4 color = vec4(1); uniform float gains[2]; uniform sampler2D map; in vec3 n;
       void main() { ${shade} result.rg *= gains[1] * texelFetch(map, ivec2(0), 0).rg; }`,
    ),
    compile(
      `layout(std140) uniform Object { mat4 mvp; }; in vec3 position; out vec3 n;
       void main() { n = position + 0.1; gl_Position = mvp * vec4(position, 1); }`,
      `uniform vec4 color = vec4(1); in vec3 n; void main() { ${shade} }`,
    ),
  ]);

function seeded(seed: number): () => number {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** A scene `far` from the origin, and random changes of every kind to it. */
export function randomScene(seed: number, programs: CompiledProgram[], size: number, far = 1e7) {
  const random = seeded(seed);
  const within = (reach: number): number => (2 * random() - 1) * reach;
  const pick = <T>(list: readonly T[]): T => list[Math.floor(random() * list.length)];
  const color = (): number[] => [random(), random(), random(), 0.6];
  const texture = () =>
    new Texture({ data: Uint8Array.from(color(), (value) => 100 + value * 155), width: 1, height: 1 });
  const shapes: (() => MeshData)[] = [box, cone, square, () => sphere({ radius: 0.3 + random() })];
  const geometries = [...shapes, ...shapes].map((shape) => new Geometry(shape()));
  const materials = [0, 0, 0, 0, 0, 1, 1, 2].map((index, i) => {
    const uniforms = index === 1 ? { gains: [0, 0.5 + random()], map: texture() } : {};
    const state = i === 3 || i === 6 ? { blend: 'alpha' as const } : { cull: 'back' as const };
    return new Material({ program: programs[index], ...state, uniforms: { color: color(), ...uniforms } });
  });

  const scene = new Scene();
  const root = scene.add(new SceneNode({ position: [far, 0, -far] }));
  const camera = root.add(new PerspectiveCamera({ position: [0, 0, 15], far: 40 }));
  const meshes: Mesh[] = [];
  const groups = [root];
  for (let i = 0; i < 6; i++) {
    const scale = [1 + within(0.3), 1 + within(0.3), i === 2 ? -1 : 1];
    groups.push(
      pick(groups).add(new SceneNode({ position: [within(4), within(4), within(4)], scale }).rotateZ(within(3))),
    );
  }
  const place = (node: SceneNode) =>
    node.setPosition(within(16), within(16), within(16)).rotateX(within(3)).rotateY(within(3));
  const add = (): void => {
    const mesh = new Mesh(pick(geometries), pick(materials), { scale: 0.5 + 1.5 * random() });
    if (random() < 0.3) mesh.uniforms.set('color', color());
    meshes.push(pick(groups).add(mesh));
    place(mesh);
  };
  for (let i = 0; i < size; i++) add();

  const often = [
    add,
    () => place(pick(meshes)),
    () => pick(meshes).rotateZ(within(3)),
    () => pick(meshes).removeFromParent(),
    () => pick(groups).add(pick(meshes)),
    () => (pick(meshes).visible = random() < 0.5),
    () => pick(meshes).setScale(within(2), 1, 1),
    () => (pick(meshes).material = pick(materials)),
    () => (pick(meshes).geometry = pick(geometries)),
    () => pick(meshes).uniforms.set('color', color()),
    () => pick(meshes).uniforms.delete('color'),
  ];
  const once = [
    () => pick(groups.slice(1)).rotateY(within(1)),
    () => (pick(groups.slice(1)).visible = random() < 0.7),
    () => root.add(pick(groups.slice(1)).removeFromParent()),
    () => pick(materials).uniforms.set('color', color()),
    () => materials[5].uniforms.set({ gains: [0, random()], map: texture() }),
    () => pick(materials).update({ cull: pick(['none', 'back'] as const) }),
    () => pick(geometries).update(pick(shapes)()),
    () => pick([...geometries, ...materials]).dispose(),
    () => {
      const geometry = pick(geometries);
      geometry.data.attributes.position.data.forEach((value, i, data) => (data[i] = value * 1.3));
      geometry.update();
    },
    () => camera.rotateY(within(0.3)).translate(within(1), within(1), within(1)),
  ];
  const change = (): void => {
    for (let i = 0; i < size / 5; i++) pick(often)();
    for (const each of once) if (random() < 0.6) each();
  };
  return { scene, camera, change };
}

/** A scene with the same contents, but no past. */
export function copyOf<Node extends SceneNode>(node: SceneNode, copy: Node): Node {
  for (const child of node.children) {
    const options = { position: child.getPosition(), scale: child.getScale(), visible: child.visible };
    const color = child instanceof Mesh && child.uniforms.get('color');
    const twin =
      child instanceof Mesh
        ? new Mesh(child.geometry, child.material, { ...options, uniforms: color ? { color } : {} })
        : new SceneNode(options);
    copy.add(copyOf(child, twin.setRotation(child.getRotation())));
  }
  return copy;
}
