// The graph is what users build: nodes, cameras, meshes and scenes. It tells the layers above of each change through
// `TreeWatcher`, and knows nothing else of them.
import { describe } from '@biprism/device/backend';
import { lookRotation } from '@biprism/math';
// Not `quat`: importing any of it adds a kilobyte that bundlers cannot drop.
import { mat4, vec3, type quat, type ReadonlyQuat, type ReadonlyVec3 } from 'gl-matrix';
import {
  identityLocal,
  localLength,
  positionAt,
  rotationAt,
  scaleAt,
  shifted,
  TransformStore,
  turned,
} from './transform-store.js';

/** What every node takes. */
export interface NodeOptions {
  /** For `find` and for error messages. */
  readonly name?: string;
  readonly position?: ReadonlyVec3;
  /** A quaternion: x, y, z, w. */
  readonly rotation?: ReadonlyQuat;
  /** One factor, or one for each axis. */
  readonly scale?: number | ReadonlyVec3;
  readonly visible?: boolean;
}

const yAxis: ReadonlyVec3 = [0, 1, 0];
const noRotation: ReadonlyQuat = [0, 0, 0, 1];
const matrix = /* @__PURE__ */ new Float64Array(16);
const turn = /* @__PURE__ */ new Float64Array(4);
const ownTurn = /* @__PURE__ */ new Float64Array(4);
const direction = /* @__PURE__ */ new Float64Array(3);
const localUp = /* @__PURE__ */ new Float64Array(3);

/**
 * A place in the hierarchy: a position, rotation and scale relative to its parent, in double precision.
 * Setters copy and return the node; getters fill `out`, or else a new array. Angles are radians.
 *
 * @example
 * const arm = scene.add(new SceneNode({ position: [0, 1, 0] }));
 * arm.add(new Mesh(box(), material));
 * arm.rotateY(Math.PI / 4).setScale(2);
 */
export class SceneNode {
  name: string;
  /** @internal That of its tree, once a world matrix has been needed there. */
  store: TransformStore | undefined;
  /** @internal Its rotation, position and scale lie here from `at` on: in the store's array, or else in its own. */
  localData = identityLocal.slice();
  /** @internal */
  at = 0;
  /** @internal Its number in the store. It changes when the node changes tree. */
  id = 0;
  #visible: boolean;
  // Linked, so that adding and removing take the same time however many siblings there are.
  #parent?: SceneNode;
  #first?: SceneNode;
  #last?: SceneNode;
  #previous?: SceneNode;
  #next?: SceneNode;
  #children?: readonly SceneNode[];

  constructor({ name = '', position, rotation, scale, visible = true }: NodeOptions = {}) {
    this.name = name;
    this.#visible = visible;
    if (position) this.setPosition(position);
    if (rotation) this.setRotation(rotation);
    if (scale !== undefined) this.setScale(scale);
  }

  get parent(): SceneNode | undefined {
    return this.#parent;
  }

  /** In the order of adding. It is a snapshot, so a loop over it may add and remove. */
  get children(): readonly SceneNode[] {
    if (this.#children) return this.#children;
    const children = [];
    for (let child = this.#first; child; child = child.#next) children.push(child);
    return (this.#children = Object.freeze(children));
  }

  /** False hides this node and all below it. */
  get visible(): boolean {
    return this.#visible;
  }

  set visible(visible: boolean) {
    if (visible !== this.#visible) this.store?.watcher?.treeChanged(this);
    this.#visible = visible;
  }

  /** Makes a node the last child of this one, and returns it. It leaves its old parent and keeps its local transform. */
  add<Child extends SceneNode>(child: Child): Child {
    if (!(child instanceof SceneNode))
      this.fail('add takes a node. To draw geometry, add new Mesh(geometry, material).');
    if (child.store === this.store && (child.#first || child === (this as SceneNode)) && child.holds(this))
      this.fail('a node cannot be added below itself.');
    child.#unlink();
    child.#parent = this;
    child.#previous = this.#last;
    if (this.#last) this.#last.#next = child;
    else this.#first = child;
    this.#last = child;
    this.#children = undefined;
    child.#moveTo(this.store);
    return child;
  }

  /** Takes this node, with all below it, out of its parent. It can be added again. */
  removeFromParent(): this {
    if (this.#parent) {
      this.#unlink();
      this.#moveTo(undefined);
    }
    return this;
  }

  /** Visits this node and all that are below it at the call, parents first. */
  traverse(visit: (node: SceneNode) => void): void {
    const nodes: SceneNode[] = [this];
    for (let node = this.nextWithin(this); node; node = node.nextWithin(this)) nodes.push(node);
    for (const node of nodes) visit(node);
  }

  /** The first node of that name below this one. */
  find(name: string): SceneNode | undefined {
    let node = this.nextWithin(this);
    while (node && node.name !== name) node = node.nextWithin(this);
    return node;
  }

  getPosition(out: vec3 = [0, 0, 0]): vec3 {
    return this.#read(out, positionAt, 3);
  }

  setPosition(position: ReadonlyVec3): this;
  setPosition(x: number, y: number, z: number): this;
  setPosition(x: number | ReadonlyVec3, y?: number, z?: number): this {
    return typeof x === 'number' ? this.#write(positionAt, x, y!, z!) : this.#write(positionAt, x[0], x[1], x[2]);
  }

  /** Moves along the parent's axes. */
  translate(offset: ReadonlyVec3): this;
  translate(x: number, y: number, z: number): this;
  translate(x: number | ReadonlyVec3, y?: number, z?: number): this {
    if (typeof x !== 'number') return this.translate(x[0], x[1], x[2]);
    const data = this.localData;
    const at = this.at + positionAt;
    return this.#write(positionAt, data[at] + x, data[at + 1] + y!, data[at + 2] + z!);
  }

  getScale(out: vec3 = [0, 0, 0]): vec3 {
    return this.#read(out, scaleAt, 3);
  }

  /** A negative factor mirrors the node, and its front faces stay on the outside. */
  setScale(scale: number | ReadonlyVec3): this;
  setScale(x: number, y: number, z: number): this;
  setScale(x: number | ReadonlyVec3, y?: number, z?: number): this {
    if (typeof x !== 'number') return this.#write(scaleAt, x[0], x[1], x[2]);
    return y === undefined ? this.#write(scaleAt, x, x, x) : this.#write(scaleAt, x, y, z!);
  }

  getRotation(out: quat = [0, 0, 0, 1]): quat {
    return this.#read(out, rotationAt, 4);
  }

  /** Takes a quaternion, and normalises it. */
  setRotation(rotation: ReadonlyQuat): this {
    const length = Math.sqrt(rotation[0] ** 2 + rotation[1] ** 2 + rotation[2] ** 2 + rotation[3] ** 2);
    if (!(length > 0 && length < Infinity)) {
      this.fail(`the rotation (${Array.from(rotation).join(', ')}) is no quaternion. For angles, use setEuler.`);
    }
    for (let i = 0; i < 4; i++) this.localData[this.at + rotationAt + i] = rotation[i] / length;
    this.store?.mark(this.id, turned);
    return this;
  }

  /** Sets the rotation from pitch, yaw and roll: it turns about y, then its own x, then its own z. */
  setEuler(x: number, y: number, z: number): this {
    if (!Number.isFinite(x + y + z)) this.fail(`the angles must be finite numbers of radians, not (${x}, ${y}, ${z}).`);
    return this.setRotation(noRotation).rotateY(y).rotateX(x).rotateZ(z);
  }

  /** Turns further by a quaternion, about the node's own axes. */
  rotate(rotation: ReadonlyQuat): this {
    const own = this.getRotation(ownTurn);
    vec3.cross(turn, own, rotation);
    for (let i = 0; i < 3; i++) turn[i] += own[3] * rotation[i] + rotation[3] * own[i];
    turn[3] = own[3] * rotation[3] - vec3.dot(own, rotation);
    return this.setRotation(turn);
  }

  /** Turns further about the node's own x axis. */
  rotateX(angle: number): this {
    return this.#turn(0, 1, 2, angle);
  }

  /** Turns further about the node's own y axis. */
  rotateY(angle: number): this {
    return this.#turn(1, 2, 0, angle);
  }

  /** Turns further about the node's own z axis. */
  rotateZ(angle: number): this {
    return this.#turn(2, 0, 1, angle);
  }

  /** Turns the node's −z axis to a point. Both arguments are in world space, and `up` may lie along the view. */
  lookAt(target: ReadonlyVec3, up: ReadonlyVec3 = yAxis): this {
    vec3.subtract(direction, target, this.getWorldPosition(direction));
    vec3.copy(localUp, up);
    if (this.#parent && mat4.invert(matrix, this.#parent.getWorldMatrix(matrix))) {
      matrix.fill(0, 12, 15);
      vec3.transformMat4(direction, direction, matrix);
      vec3.transformMat4(localUp, localUp, matrix);
    }
    return this.setRotation(lookRotation(turn, direction, localUp));
  }

  /** The matrix from this node's space to the world's. It is always up to date. */
  getWorldMatrix(out: mat4 = new Float64Array(16)): mat4 {
    return this.updatedStore().getMatrix(out, this.id);
  }

  getWorldPosition(out: vec3 = [0, 0, 0]): vec3 {
    const { origins } = this.updatedStore();
    for (let i = 0; i < 3; i++) out[i] = origins[4 * this.id + i];
    return out;
  }

  /** What messages call this kind of node. A subclass may give its own. */
  get [Symbol.toStringTag](): string {
    return 'Node';
  }

  /** @internal */
  get treeRoot(): SceneNode {
    let node = this as SceneNode;
    while (node.#parent) node = node.#parent;
    return node;
  }

  /** @internal */
  updatedStore(): TransformStore {
    if (!this.store) this.treeRoot.#moveTo(new TransformStore());
    this.store!.update();
    return this.store!;
  }

  /** @internal The node after this one in a depth-first walk of `root`. It needs neither a stack nor recursion. */
  nextWithin(root: SceneNode, descend = true): SceneNode | undefined {
    if (descend && this.#first) return this.#first;
    let node = this as SceneNode;
    while (node !== root && !node.#next) node = node.#parent!;
    return node === root ? undefined : node.#next;
  }

  /** @internal */
  get subject(): string {
    return describe(this[Symbol.toStringTag], this.name);
  }

  /** @internal */
  fail(cause: string): never {
    throw new Error(`${this.subject}: ${cause}`);
  }

  /** Multiplies in place by a turn about the axis `a`, which `b` and `c` follow. Thousands may call it each frame. */
  #turn(a: number, b: number, c: number, angle: number): this {
    if (!Number.isFinite(angle)) this.fail(`the angle must be a finite number of radians, not ${angle}.`);
    const data = this.localData;
    const at = this.at + rotationAt;
    const x = data[at + a];
    const y = data[at + b];
    const z = data[at + c];
    const w = data[at + 3];
    // One Newton step, so that rounding never adds up to a change of length.
    const mend = 1.5 - 0.5 * (x * x + y * y + z * z + w * w);
    const half = angle / 2;
    const square = half * half;
    // A frame's turn is small, and there these series are exact to rounding and several times as quick.
    const small = square < 1e-3;
    const sin = mend * (small ? half * (1 - square * (1 / 6 - square * (1 / 120 - square / 5040))) : Math.sin(half));
    const cos = mend * (small ? 1 - square * (1 / 2 - square * (1 / 24 - square / 720)) : Math.cos(half));
    data[at + a] = x * cos + w * sin;
    data[at + b] = y * cos + z * sin;
    data[at + c] = z * cos - y * sin;
    data[at + 3] = w * cos - x * sin;
    this.store?.mark(this.id, turned);
    return this;
  }

  /** @internal */
  holds(node: SceneNode | undefined): boolean {
    while (node && node !== this) node = node.#parent;
    return node === this;
  }

  #unlink(): void {
    const parent = this.#parent;
    if (!parent) return;
    if (this.#previous) this.#previous.#next = this.#next;
    else parent.#first = this.#next;
    if (this.#next) this.#next.#previous = this.#previous;
    else parent.#last = this.#previous;
    this.#parent = this.#previous = this.#next = parent.#children = undefined;
  }

  #moveTo(store: TransformStore | undefined): void {
    const old = this.store;
    for (let node = this as SceneNode | undefined; node && old !== store; node = node.nextWithin(this)) {
      old?.release(node);
      node.store = store;
      if (store) store.adopt(node);
      else {
        node.localData = node.localData.slice(node.at, node.at + localLength);
        node.at = node.id = 0;
      }
    }
    store?.link(this);
    store?.watcher?.treeChanged(this);
    store?.mark(this.id, turned);
  }

  #read<Out extends { [index: number]: number }>(out: Out, part: number, length: number): Out {
    const data = this.localData;
    for (let i = 0; i < length; i++) out[i] = data[this.at + part + i];
    return out;
  }

  #write(part: number, x: number, y: number, z: number): this {
    if (!Number.isFinite(x + y + z)) {
      this.fail(`the ${part === scaleAt ? 'scale' : 'position'} needs three finite numbers, not (${x}, ${y}, ${z}).`);
    }
    const data = this.localData;
    data[this.at + part] = x;
    data[this.at + part + 1] = y;
    data[this.at + part + 2] = z;
    this.store?.mark(this.id, part === scaleAt ? turned : shifted);
    return this;
  }
}

/** How error messages name a node, such as `Mesh "floor"`. */
export const describeNode = (node: SceneNode): string => node.subject;
