import type { MeshAttribute, MeshData } from '../mesh.js';
import { floatAttribute, gather, layoutOf, mapValues, toFloats, vertexCount } from '../vertex/attribute.js';
import { commandsOf, join, listsOf, mapLists, narrowIndices, sequence, type Lists } from './primitives.js';
import { scratch } from './scratch.js';

const placesFor = /* @__PURE__ */ scratch(Int32Array);
const orderFor = /* @__PURE__ */ scratch(Uint32Array);
const hashesFor = /* @__PURE__ */ scratch(Int32Array);
const float = /* @__PURE__ */ new Float32Array(1);
const bits = /* @__PURE__ */ (() => new Int32Array(float.buffer))();

export interface WeldOptions {
  /** Positions that round to the same multiple of this distance count as equal. Default 0: exactly equal. */
  readonly tolerance?: number;
}

/**
 * Merges the vertices that are equal in every attribute and morph target, drops unused ones, and indexes the mesh.
 * The result has at most one command each for triangles, lines and points.
 *
 * @example
 * const indexed = weld(soup);
 */
export function weld(mesh: MeshData, { tolerance = 0 }: WeldOptions = {}): MeshData {
  if (!(tolerance >= 0)) throw new RangeError(`weld: tolerance is ${tolerance}. Give 0 or more.`);
  return compact(mesh, listsOf(mesh), equalVertices(mesh, tolerance));
}

/** For each vertex, the first that `weld` would merge it with. */
export function equalVertices(mesh: MeshData, tolerance = 0): Uint32Array {
  const keys = { ...mesh.attributes };
  if (tolerance > 0 && keys.position) {
    const cells = toFloats(keys.position).map((value) => Math.round(value / tolerance));
    keys.position = { data: cells, size: keys.position.size };
  }
  const attributes = Object.values(keys);
  for (const target of mesh.targets ?? []) attributes.push(...Object.values(target));
  return firstEqual(attributes, vertexCount(mesh));
}

/** The mesh drawn by `lists`, with its vertices in the order of first use. `same` redirects vertices first. */
export function compact(mesh: MeshData, lists: Lists, same?: Uint32Array): MeshData {
  const count = vertexCount(mesh);
  const [places, order] = [placesFor(count).fill(-1, 0, count), orderFor(count)];
  let used = 0;
  const renumber = (list: Uint32Array): Uint32Array => {
    const result = new Uint32Array(list.length);
    for (let at = 0; at < list.length; at++) {
      const vertex = same ? same[list[at]] : list[at];
      if (places[vertex] < 0) order[(places[vertex] = used++)] = vertex;
      result[at] = places[vertex];
    }
    return result;
  };
  const main = mapLists(lists, renumber);
  const levels = mesh.lods?.map(({ commands, error }) => ({
    error,
    lists: mapLists(listsOf(mesh, commands), renumber),
  }));
  const result = gatherVertices(mesh, order.subarray(0, used), commandsOf(main, used));
  if (!levels) return result;
  return { ...result, lods: levels.map(({ error, lists }) => ({ error, commands: commandsOf(lists, used) })) };
}

/**
 * A mesh with one command and at most a quarter as many indices as vertices, with only the vertices that it uses. It takes a time that
 * does not depend on the others. Any other mesh is returned as it is.
 */
export function compactSparse(mesh: MeshData): MeshData {
  const [command] = mesh.commands;
  if (!command.indices || command.restart !== undefined || command.indices.length * 4 > vertexCount(mesh)) return mesh;
  const order = Uint32Array.from(new Set(command.indices)).sort();
  const places = new Map<number, number>();
  order.forEach((vertex, place) => places.set(vertex, place));
  const indices = narrowIndices(
    command.indices.map((vertex) => places.get(vertex) as number),
    order.length,
  );
  return gatherVertices(mesh, order, [{ ...command, indices }]);
}

/**
 * Gives the mesh an attribute that has a value for each corner of `lists`, splitting vertices where their corners
 * disagree. `values` covers the triangles, then the lines, then the points. Levels of detail are dropped.
 */
export function withCornerAttribute(
  mesh: MeshData,
  lists: Lists,
  name: string,
  values: Float32Array,
  size: number,
): MeshData {
  const corners = join([lists.triangles, lists.lines, lists.points]);
  const attribute = floatAttribute(values, size, mesh.attributes[name]);
  const same = firstEqual([{ data: corners, size: 1 }, attribute], corners.length);
  const kept = sequence(corners.length).filter((corner) => same[corner] === corner);
  const places = new Uint32Array(corners.length);
  kept.forEach((corner, place) => (places[corner] = place));
  let at = 0;
  const renumbered = mapLists(lists, (list) => list.map(() => places[same[at++]]));
  const split = gatherVertices(
    mesh,
    kept.map((corner) => corners[corner]),
    commandsOf(renumbered, kept.length),
  );
  return {
    ...split,
    attributes: { ...split.attributes, [name]: gather(attribute, kept) },
  };
}

/** The mesh's vertex data in a new order, with new commands and no levels of detail. */
function gatherVertices(mesh: MeshData, order: Uint32Array, commands: MeshData['commands']): MeshData {
  const all = (attributes: MeshData['attributes']): MeshData['attributes'] =>
    mapValues(attributes, (attribute) => gather(attribute, order));
  return {
    attributes: all(mesh.attributes),
    commands,
    ...(mesh.attributeSets && { attributeSets: mesh.attributeSets }),
    ...(mesh.clockwise && { clockwise: true }),
    ...(mesh.targets && { targets: mesh.targets.map(all) }),
  };
}

/** For each vertex, the first one that has the same value in all the attributes. */
export function firstEqual(attributes: readonly MeshAttribute[], count: number): Uint32Array {
  const columns = attributes.map((attribute) => {
    const { width, stride, first } = layoutOf(attribute);
    return { data: attribute.data, width, stride, first };
  });
  const hashes = hashesFor(count).fill(0, 0, count);
  for (const { data, width, stride, first } of columns) {
    const isFloat = data instanceof Float32Array;
    for (let vertex = 0; vertex < count; vertex++) {
      let hash = hashes[vertex];
      for (let element = 0; element < width; element++) {
        // Adding zero turns −0 into 0.
        const value = data[first + vertex * stride + element] + 0;
        if (isFloat) float[0] = value;
        else bits[0] = value;
        hash = Math.imul(hash ^ bits[0] ^ (bits[0] >>> 15), 0x5bd1e995);
        hash ^= hash >>> 13;
      }
      hashes[vertex] = hash;
    }
  }
  const equal = (a: number, b: number): boolean => {
    for (const { data, width, stride, first } of columns) {
      for (let at = first; at < first + width; at++) {
        const x = data[at + a * stride];
        const y = data[at + b * stride];
        if (x !== y && !Object.is(x, y)) return false;
      }
    }
    return true;
  };

  const mask = 2 ** Math.ceil(Math.log2(count * 1.5 + 2)) - 1;
  const slots = placesFor(mask + 1).fill(-1, 0, mask + 1);
  const result = new Uint32Array(count);
  for (let vertex = 0; vertex < count; vertex++) {
    let slot = hashes[vertex] & mask;
    for (let step = 1; slots[slot] >= 0; slot = (slot + step++) & mask) {
      if (hashes[slots[slot]] === hashes[vertex] && equal(slots[slot], vertex)) break;
    }
    if (slots[slot] < 0) slots[slot] = vertex;
    result[vertex] = slots[slot];
  }
  return result;
}
