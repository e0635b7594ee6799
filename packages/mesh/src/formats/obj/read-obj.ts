import { quote } from '../../io/mesh-error.js';
import { warnOfLostPrecision } from '../../io/precision.js';
import { Reading, sliceBytes, type ReadOptions } from '../../io/reading.js';
import { Scanner } from '../../io/scanner.js';
import { narrowText, type FileData } from '../../io/text.js';
import type { Model, ModelMesh, ModelPart } from '../../model.js';
import { modelOf } from '../../model/create.js';
import { GeometryBuilder } from './geometry.js';
import { sortRuns } from './groups.js';
import { readMaterials } from './library.js';
import { ObjParser } from './parser.js';
import { completeNormals } from './smoothing.js';

/** The share of the time that goes into parsing, as against indexing. */
const parsing = 0.7;

/**
 * Reads Wavefront OBJ, with its MTL files and their images where `options.readFile` finds them. Each object becomes
 * a node, with its groups below it, and one part for each material.
 *
 * @example
 * const model = await readObj(await readFile('ship.obj'), { name: 'ship.obj', readFile });
 */
export async function readObj(source: FileData, options: ReadOptions = {}): Promise<Model> {
  const reading = new Reading(source, options, 'OBJ data');
  const scanner = new Scanner(narrowText(reading.bytes), reading.name);
  const obj = new ObjParser(scanner);
  while (!scanner.done) {
    obj.parseTo(scanner.at + sliceBytes);
    await reading.progress((parsing * scanner.at) / scanner.bytes.length);
  }
  obj.checkIndices();
  if (obj.positions.length === 0) scanner.fail('the file ends without a vertex, so it is no OBJ mesh.');
  for (const [word, at] of obj.skipped) {
    const kind = /^(curv2?|surf)$/.test(word) ? 'free-form curves and surfaces are not read' : 'it is unknown';
    reading.warn(`${quote(word)} is skipped: ${kind}.`, { line: scanner.lineAt(at) });
  }
  for (const [reason, { at, count }] of obj.faults) {
    reading.warn(count > 1 ? `${reason} This happens ${count} times.` : reason, { line: scanner.lineAt(at) });
  }
  const [vertices, painted] = [obj.positions.length / 3, obj.polypaint.count];
  if (painted > 0 && painted !== vertices) reading.warn(`#MRGB gives ${painted} colours for ${vertices} vertices.`);
  scanner.warnOfGuessedNames(reading);
  warnOfLostPrecision(obj.positions.view(), reading);

  completeNormals(obj);
  const builder = new GeometryBuilder(obj);
  const { materials, places } = await readMaterials(obj, scanner, reading);
  const { nodes, groups } = sortRuns(obj.runs, places);
  const meshes: ModelMesh[] = [];
  let built = 0;
  for (const { name, byMaterial } of groups) {
    const parts: ModelPart[] = [];
    for (const [material, runs] of byMaterial) {
      parts.push({ geometry: builder.build(runs), ...(material !== undefined && { material }) });
      built += runs.reduce((sum, { elements }) => sum + elements, 0);
      await reading.progress(parsing + ((1 - parsing) * built) / obj.sizes.length);
    }
    meshes.push({ name, parts });
  }
  if (meshes.length === 0) meshes.push({ name: '', parts: [{ geometry: builder.pointCloud() }] });
  await reading.progress(1);
  const { images, warnings } = reading;
  return modelOf(meshes, { format: 'obj', ...(nodes.length > 0 && { nodes }), materials, images, warnings });
}
