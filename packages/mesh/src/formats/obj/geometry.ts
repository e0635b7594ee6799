import { Integers, type Floats } from '../../io/growing.js';
import type { MeshAttribute, MeshData } from '../../mesh.js';
import { commandsOf, sequence } from '../../process/primitives.js';
import { triangulate } from '../../process/triangulate.js';
import type { ObjParser, Run } from './parser.js';
import { VertexTable } from './vertex-table.js';

/** Turns runs of elements into indexed geometry that has only the vertices that they use. */
export class GeometryBuilder {
  readonly #obj: ObjParser;
  readonly #table: VertexTable;
  readonly #polygon = new Integers();

  constructor(obj: ObjParser) {
    this.#obj = obj;
    this.#table = new VertexTable(obj.positions.length / 3);
    // Colours come as 0…1 or as 0…255.
    let colors = obj.colors.view();
    const unit = colors.some((value) => value > 2) && colors.every((value) => !(value % 1)) ? 255 : 1;
    if (obj.polypaint.count > 0) obj.polypaint.paint(obj.colors, obj.positions.length / 3, unit);
    colors = obj.colors.view();
    const alphaUnit = colors.some((value, at) => at % 4 === 3 && value > 1) ? unit : 1;
    colors.forEach((value, at) => (colors[at] = Number.isNaN(value) ? 1 : value / (at % 4 === 3 ? alphaUnit : unit)));
    if (colors.length > 0) obj.colors.padTo((obj.positions.length / 3) * 4, 1);
  }

  /** For a file that has vertices and nothing else. */
  pointCloud(): MeshData {
    const { positions, uvs, normals } = this.#obj;
    const all = sequence(positions.length / 3);
    const paired = (values: Floats, size: number): Uint32Array =>
      all.subarray(0, values.length === all.length * size ? undefined : 0);
    return {
      attributes: this.#attributes(all, paired(uvs, 2), paired(normals, 3)),
      commands: [{ primitive: 'points' }],
    };
  }

  build(runs: readonly Run[]): MeshData {
    const table = this.#table;
    const lists = { face: new Integers(), line: new Integers(), point: new Integers() };
    let faceIndices = 0;
    for (const { kind, firstElement, elements } of runs) {
      if (kind === 'face') faceIndices += 3 * (sum(this.#obj.sizes.data, firstElement, elements) - 2 * elements);
    }
    lists.face.reserve(faceIndices);
    for (const run of runs) this.#addRun(run, lists[run.kind]);
    const attributes = this.#attributes(table.positions.view(), table.seconds.view(), table.thirds.view());
    const commands = commandsOf(
      { triangles: lists.face.view(), lines: lists.line.view(), points: lists.point.view() },
      table.positions.length,
    );
    table.clear();
    return { attributes, commands };
  }

  #addRun({ kind, firstElement, firstCorner, elements }: Run, out: Integers): void {
    const { cornerPositions, cornerUvs, cornerNormals, sizes, positions } = this.#obj;
    const table = this.#table;
    const polygon = this.#polygon;
    const faces = kind === 'face';
    for (let element = firstElement, first = firstCorner; element < firstElement + elements; element++) {
      const size = sizes.data[element];
      const direct = faces ? size === 3 : kind === 'point';
      const target = direct ? out : polygon;
      polygon.length = 0;
      for (let corner = first; corner < first + size; corner++) {
        const uv = corner < cornerUvs.length ? cornerUvs.data[corner] : -1;
        const normal = corner < cornerNormals.length ? cornerNormals.data[corner] : -1;
        target.push(table.find(cornerPositions.data[corner], uv, normal));
      }
      if (faces && !direct) triangulate(out, positions.data, cornerPositions.data, first, size, polygon.data);
      for (let end = 1; !faces && end < polygon.length; end++) {
        out.push(polygon.data[end - 1]);
        out.push(polygon.data[end]);
      }
      first += size;
    }
  }

  #attributes(positions: Uint32Array, uvs: Uint32Array, normals: Uint32Array): Record<string, MeshAttribute> {
    const obj = this.#obj;
    return {
      position: pick(obj.positions, 3, positions, 3),
      ...(hasAny(normals) && { normal: pick(obj.normals, 3, normals, 3) }),
      ...(hasAny(uvs) && { uv: pick(obj.uvs, 2, uvs, 2) }),
      ...(obj.colors.length > 0 && { color: { ...pick(obj.colors, 4, positions, obj.hasAlpha ? 4 : 3), srgb: true } }),
    };
  }
}

function sum(values: Int32Array, first: number, count: number): number {
  let total = 0;
  for (let at = first; at < first + count; at++) total += values[at];
  return total;
}

function hasAny(indices: Uint32Array): boolean {
  for (let at = 0; at < indices.length; at++) if ((indices[at] | 0) >= 0) return true;
  return false;
}

/** A vertex with no index gets (0, 0, 1). */
function pick({ data: source }: Floats, stride: number, indices: Uint32Array, size: number): MeshAttribute {
  const data = new Float32Array(indices.length * size);
  for (let vertex = 0, to = 0; vertex < indices.length; vertex++) {
    const from = (indices[vertex] | 0) * stride;
    for (let at = 0; at < size; at++) data[to++] = from < 0 ? at >> 1 : source[from + at];
  }
  return { data, size };
}
