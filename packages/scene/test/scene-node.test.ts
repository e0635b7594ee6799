import { SceneNode } from '@biprism/scene';
import fc from 'fast-check';
import { mat4, quat, vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';

const quarter = Math.PI / 2;
const near = (values: Iterable<number>) => Array.from(values, (value) => expect.closeTo(value, 7));
const toWorld = (node: SceneNode, point: number[]) => vec3.transformMat4([], point, node.getWorldMatrix());
const names = (nodes: readonly SceneNode[]) => nodes.map(({ name }) => name).join('');

describe('transforms', () => {
  test('a point is scaled, rotated, moved, and then handed to the parent', () => {
    const parent = new SceneNode({ position: [10, 0, 0], scale: 2 }).rotateZ(quarter);
    const child = parent.add(new SceneNode({ position: [1, 0, 0], scale: [1, 1, 3] })).rotateY(quarter);
    expect(toWorld(child, [0, 0, 1])).toEqual(near([10, 8, 0]));
    parent.translate(0, 1, 0);
    expect(child.getWorldPosition()).toEqual(near([10, 3, 0]));
  });

  test('Euler angles turn about y, then x, then z, of the node itself', () => {
    const node = new SceneNode().setEuler(quarter, quarter, 0);
    expect(toWorld(node, [0, 1, 0])).toEqual(near([1, 0, 0]));
    const stepwise = new SceneNode()
      .rotateY(0.2)
      .rotateX(0.1)
      .rotate([0, 0, Math.sin(0.15), Math.cos(0.15)]);
    expect(node.setEuler(0.1, 0.2, 0.3).getRotation()).toEqual(near(stepwise.getRotation()));
  });

  test.each([1e-9, 0.01, 0.063, 0.064, 3])('a turn by %f radians is exact to rounding', (angle) => {
    const [, y, , w] = new SceneNode().rotateY(angle).getRotation();
    expect(Math.abs(y / Math.sin(angle / 2) - 1)).toBeLessThan(1e-15);
    expect(Math.abs(w - Math.cos(angle / 2))).toBeLessThan(1e-15);
  });

  test('rotate multiplies from the right', () => {
    const [first, second] = [quat.normalize([], [1, -2, 3, 4]), quat.normalize([], [-5, 1, 2, 0.5])];
    expect(new SceneNode({ rotation: first }).rotate(second).getRotation()).toEqual(
      near(quat.multiply([], first, second)),
    );
  });

  test('values are copied in and out, as doubles', () => {
    const position = [1e7 + 1e-3, 0, 0];
    const node = new SceneNode({ position });
    position[0] = node.getPosition()[0] = node.getWorldMatrix()[12] = 5;
    expect(node.getWorldPosition()).toEqual([10_000_000.001, 0, 0]);
  });

  test('lookAt works in world space, under a skewing parent and straight down', () => {
    const parent = new SceneNode({ position: [0, 5, 0], scale: [1, 2, 3] }).rotateX(0.7);
    const node = parent.add(new SceneNode());
    const forward = () => vec3.normalize([], vec3.subtract([], toWorld(node, [0, 0, -1]), [0, 5, 0]));
    node.lookAt([3, 5, 4]);
    expect(forward()).toEqual(near([0.6, 0, 0.8]));
    node.lookAt([0, 0, 0]);
    expect(forward()).toEqual(near([0, -1, 0]));
  });

  test('a bad number is refused by name, and changes nothing', () => {
    const node = new SceneNode({ name: 'arm', position: [1, 2, 3] });
    expect(() => node.setPosition(0, NaN, 0)).toThrow(
      'Node "arm": the position needs three finite numbers, not (0, NaN, 0).',
    );
    expect(() => node.setScale([1, 2])).toThrow('scale needs three finite numbers, not (1, 2, undefined)');
    expect(() => node.setRotation([0, 90, 0])).toThrow('For angles, use setEuler');
    expect([...node.getWorldMatrix()]).toEqual(mat4.fromTranslation([], [1, 2, 3]));
  });

  test('only what moved is recomputed, and only once', () => {
    const root = new SceneNode();
    const limbs = Array.from({ length: 100 }, () => root.add(new SceneNode()));
    const tips = limbs.map((limb) => limb.add(new SceneNode()));
    root.getWorldMatrix();
    root.translate(1, 0, 0);
    expect(root.store.update()).toBe(201);
    expect(root.store.update()).toBe(0);
    for (const node of [limbs[3], tips[3], limbs[3], tips[7]]) node.rotateX(1);
    expect(root.store.update()).toBe(3);
  });
});

describe('hierarchy', () => {
  test('children keep their order through removal and re-adding', () => {
    const root = new SceneNode({ name: 'r' });
    const [a, b, c] = [...'abc'].map((name) => root.add(new SceneNode({ name })));
    expect(names(root.children)).toBe('abc');
    root.add(a);
    b.add(c);
    expect(names(root.children)).toBe('ba');
    expect(root.find('c')).toBe(c);
    expect(b.find('a')).toBeUndefined();

    const visited: SceneNode[] = [];
    root.traverse((node) => visited.push(node.removeFromParent()));
    expect(names(visited)).toBe('rbca');
    expect(root.children).toEqual([]);
  });

  test('refuses a cycle, and what is no node', () => {
    const root = new SceneNode();
    const leaf = root.add(new SceneNode()).add(new SceneNode({ name: 'leaf' }));
    expect(() => leaf.add(root)).toThrow('Node "leaf": a node cannot be added below itself.');
    expect(() => leaf.add({ attributes: {} } as never)).toThrow('add new Mesh(geometry, material)');
  });

  test('a chain deeper than the call stack works', () => {
    const root = new SceneNode();
    let tip = root;
    for (let i = 0; i < 30_000; i++) tip = tip.add(new SceneNode({ position: [1, 0, 0] }));
    expect(tip.getWorldPosition()).toEqual([30_000, 0, 0]);
  });

  test('nodes that come and go reuse their records', () => {
    const root = new SceneNode();
    root.getWorldMatrix();
    root.add(new SceneNode()).removeFromParent();
    const { length } = root.store.locals;
    for (let i = 0; i < 100; i++) root.add(new SceneNode()).removeFromParent();
    expect(root.store.locals).toHaveLength(length);
  });

  test('world matrices match a plain recomputation through moves, reparenting and removal', () => {
    const plain = (node: SceneNode): mat4 => {
      const local = mat4.fromRotationTranslationScale([], node.getRotation(), node.getPosition(), node.getScale());
      return node.parent ? mat4.multiply(local, plain(node.parent), local) : local;
    };
    const holds = (node: SceneNode, other?: SceneNode): boolean =>
      !!other && (node === other || holds(node, other.parent));
    const step = fc.tuple(
      fc.constantFrom('add', 'add', 'remove', 'move', 'turn', 'shift', 'read'),
      fc.nat(7),
      fc.nat(7),
    );

    const property = fc.property(fc.array(step, { minLength: 40, maxLength: 80 }), (steps) => {
      const nodes = Array.from({ length: 8 }, (_, i) => new SceneNode({ position: [i, 1, 0] }));
      const check = (node: SceneNode) => expect([...node.getWorldMatrix()]).toEqual(near(plain(node)));
      for (const [action, a, b] of steps) {
        if (action === 'add' && !holds(nodes[b], nodes[a])) nodes[a].add(nodes[b]);
        if (action === 'remove') nodes[a].removeFromParent();
        if (action === 'move')
          nodes[a]
            .setPosition(b, a, 1)
            .setEuler(a, b, 1)
            .setScale(1, b / 4 - 1, 0.5);
        if (action === 'turn') nodes[a].rotateX(b);
        if (action === 'shift') nodes[a].setRotation([0, 0, 0, 1]).setScale(1).translate(b, 0, 0);
        if (action === 'read') check(nodes[a]);
      }
      nodes.forEach(check);
      for (const [i, node] of nodes.entries())
        expect(node.parent?.children.includes(node) ?? true, `node ${i}`).toBe(true);
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });
});
