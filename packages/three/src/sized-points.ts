// WebGPU's points are one pixel wide. So `Points` draws nothing itself, and a mesh with a quad for each point is drawn
// in its place in the frame.
import {
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  Mesh,
  Node,
  NodeUpdateType,
  type BufferAttribute,
  type BufferGeometry,
  type InterleavedBufferAttribute,
  type Object3D,
  type Points,
} from 'three/webgpu';
import type { Builder, Frame } from './internals.js';

type Attribute = BufferAttribute | InterleavedBufferAttribute;

/** `gl_VertexID` and `gl_InstanceID` of each point. */
export const idsAttribute = 'bp_ids';

const versionOf = (attribute: Attribute): number => ('data' in attribute ? attribute.data : attribute).version;

function divisorOf(attribute: Attribute): number | undefined {
  return (('data' in attribute ? attribute.data : attribute) as { meshPerAttribute?: number }).meshPerAttribute;
}

export class PointQuads extends Mesh<InstancedBufferGeometry> {
  /** What the geometry was made from. */
  private sources: unknown[] = [];
  private readonly versions = new Map<string, number>();

  constructor(readonly points: Points) {
    super(new InstancedBufferGeometry(), points.material);
  }

  /** Follows the points' geometry. */
  follow(): void {
    const source: BufferGeometry = this.points.geometry;
    const { index, attributes, drawRange } = source;
    const instances = source instanceof InstancedBufferGeometry ? instancesOf(source) : 1;
    const all = Math.max(
      0,
      (index?.count ?? attributes.position?.count ?? drawRange.start + drawRange.count) - drawRange.start,
    );
    const drawn = Math.min(all, drawRange.count);
    // A growing draw range then needs no new buffers.
    const each = instances === 1 ? all : drawn;
    const sources = [source, index, index?.version, drawRange.start, each, instances, ...Object.values(attributes)];
    if (sources.length !== this.sources.length || sources.some((one, at) => one !== this.sources[at])) {
      this.sources = sources;
      this.rebuild(source, each, instances);
    }
    this.geometry.instanceCount = drawn * instances;
    for (const [name, attribute] of Object.entries(attributes)) {
      if (this.versions.get(name) === versionOf(attribute)) continue;
      this.versions.set(name, versionOf(attribute));
      this.gather(attribute, this.geometry.attributes[name] as BufferAttribute);
    }
  }

  private rebuild(source: BufferGeometry, each: number, instances: number): void {
    const { index, attributes, drawRange } = source;
    const count = each * instances;
    const ids = new Uint32Array(2 * count);
    for (let point = 0; point < count; point++) {
      const vertex = drawRange.start + (point % each);
      ids[2 * point] = index ? index.getX(vertex) : vertex;
      ids[2 * point + 1] = Math.floor(point / each);
    }
    this.geometry.dispose();
    const geometry = (this.geometry = new InstancedBufferGeometry().setIndex([0, 1, 2, 2, 1, 3]));
    geometry.setAttribute(idsAttribute, new InstancedBufferAttribute(ids, 2));
    for (const [name, { array, itemSize, normalized, ...rest }] of Object.entries(attributes)) {
      const isInteger = !normalized && /Int|Uint/.test(array.constructor.name) && !('isFloat16BufferAttribute' in rest);
      geometry.setAttribute(
        name,
        new InstancedBufferAttribute(new (isInteger ? Int32Array : Float32Array)(count * itemSize), itemSize),
      );
    }
    this.versions.clear();
    const dispose = (): void => (geometry.dispose(), source.removeEventListener('dispose', dispose));
    source.addEventListener('dispose', dispose);
  }

  private gather(from: Attribute, to: BufferAttribute): void {
    const { index, drawRange } = this.points.geometry;
    const ids = this.geometry.attributes[idsAttribute].array;
    const { itemSize, count, array } = to;
    const divisor = divisorOf(from);
    const isPlain = !index && !divisor && !('data' in from) && from.array instanceof Float32Array && !ids.at(-1);
    if (isPlain) array.set(from.array.subarray(drawRange.start * itemSize, (drawRange.start + count) * itemSize));
    for (let point = 0; point < count && !isPlain; point++) {
      const item = divisor ? Math.floor(ids[2 * point + 1] / divisor) : ids[2 * point];
      for (let part = 0; part < itemSize; part++) array[point * itemSize + part] = from.getComponent(item, part);
    }
    to.needsUpdate = true;
  }
}

function instancesOf({ instanceCount, attributes }: InstancedBufferGeometry): number {
  const limits = Object.values(attributes).map((one) => one.count * (divisorOf(one) ?? Infinity));
  const count = Math.min(instanceCount, ...limits);
  return Number.isFinite(count) ? count : 1;
}

/** The object whose matrices count. */
export const pointsOf = (object: Object3D): Object3D => (object instanceof PointQuads ? object.points : object);

const quadsByPoints = new WeakMap<Object3D, PointQuads>();

export function drawQuadsInstead(builder: Builder): void {
  const node = Object.assign(new Node(), { updateAfterType: NodeUpdateType.OBJECT });
  const { lightsNode } = builder;
  node.updateAfter = (frame): undefined => {
    const { renderer, object, material, scene, camera } = frame as unknown as Frame;
    if (renderer._handleObjectFunction !== renderer._renderObjectDirect) return;
    if (!quadsByPoints.has(object)) quadsByPoints.set(object, new PointQuads(object as Points));
    const quads = quadsByPoints.get(object)!;
    quads.follow();
    if (quads.geometry.instanceCount > 0)
      renderer.renderObject(quads, scene, camera, quads.geometry, material, null, lightsNode);
  };
  builder.updateAfterNodes.push(node);
  builder.buildCode = (): void => {
    builder.vertexShader = '@vertex fn main() -> @builtin(position) vec4f { return vec4f(2.0, 2.0, 2.0, 1.0); }';
    const outputs = (builder.renderer.getRenderTarget()?.textures ?? [0]).map(
      (_, at) => `@location(${at}) color${at}: vec4f`,
    );
    builder.fragmentShader = `struct Output {${outputs}}\n@fragment fn main() -> Output { return Output(); }`;
  };
}
