import { quote } from '../../io/mesh-error.js';
import { warnOfLostPrecision } from '../../io/precision.js';
import { Reading, sliceBytes, type ReadOptions } from '../../io/reading.js';
import { Scanner } from '../../io/scanner.js';
import { narrowText, type FileData } from '../../io/text.js';
import type { Model, ModelMaterial, ModelMesh, ModelPart } from '../../model.js';
import { modelOf, plainMaterial } from '../../model/create.js';
import { GeometryBuilder } from './geometry.js';
import { buildMaterial, parseMtl, type MtlEntry } from './mtl.js';
import { ObjParser, type Run } from './parser.js';
import { completeNormals } from './smoothing.js';

/** The share of the time that goes into parsing, as against indexing. */
const parsing = 0.7;

/**
 * Reads Wavefront OBJ, with its MTL files and their images where `options.readFile` finds them. Each object or group
 * becomes a node, with one part for each material.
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
  scanner.warnOfGuessedNames(reading);
  warnOfLostPrecision(obj.positions.view(), reading);

  completeNormals(obj);
  const builder = new GeometryBuilder(obj);
  const used = new Map<string, number>();
  const meshes: ModelMesh[] = [];
  let built = 0;
  for (const byMaterial of sortRuns(obj.runs).values()) {
    const parts: ModelPart[] = [];
    for (const [name, runs] of byMaterial) {
      if (name !== undefined && !used.has(name)) used.set(name, used.size);
      parts.push({ geometry: builder.build(runs), ...(name !== undefined && { material: used.get(name) }) });
      built += runs.reduce((sum, { elements }) => sum + elements, 0);
      await reading.progress(parsing + ((1 - parsing) * built) / obj.sizes.length);
    }
    const [[{ object, group }]] = byMaterial.values();
    meshes.push({ name: group || object, parts });
  }
  if (meshes.length === 0) meshes.push({ name: '', parts: [{ geometry: builder.pointCloud() }] });
  const materials = await readMaterials([...used.keys()], obj, scanner, reading);
  await reading.progress(1);
  return modelOf(meshes, { format: 'obj', materials, images: reading.images, warnings: reading.warnings });
}

/** By object and group, then by material. */
function sortRuns(runs: readonly Run[]): Map<string, Map<string | undefined, Run[]>> {
  const groups = new Map<string, Map<string | undefined, Run[]>>();
  for (const run of runs) {
    const key = `${run.object}\n${run.group}`;
    const byMaterial = groups.get(key) ?? new Map<string | undefined, Run[]>();
    const same = byMaterial.get(run.material) ?? [];
    same.push(run);
    groups.set(key, byMaterial.set(run.material, same));
  }
  return groups;
}

async function readMaterials(
  names: string[],
  obj: ObjParser,
  scanner: Scanner,
  reading: Reading,
): Promise<ModelMaterial[]> {
  const entries = new Map<string, MtlEntry>();
  let complete = true;
  for (const [written, at] of names.length > 0 ? obj.libraries : []) {
    // One name with spaces in it, or several names.
    for (const path of written.split(/(?<=\.mtl"?)\s+/i).map((name) => name.replace(/^"(.*)"$/, '$1'))) {
      const bytes = await reading.sideFile(path);
      if (typeof bytes === 'string') {
        reading.warn(`the material file "${path}" ${bytes}, so its materials are plain white.`, {
          line: scanner.lineAt(at),
        });
        complete = false;
        continue;
      }
      for (const [name, entry] of parseMtl(bytes, path.replace(/\\+/g, '/'))) {
        if (!entries.has(name)) entries.set(name, entry);
      }
    }
  }
  const missing = names.filter((name) => !entries.has(name));
  if (complete && missing.length > 0) {
    const list =
      missing.slice(0, 5).map(quote).join(', ') + (missing.length > 5 ? ` and ${missing.length - 5} more` : '');
    const line = scanner.lineAt(obj.materials.get(missing[0]));
    reading.warn(`no material file defines ${list}, so plain white stands in.`, { line });
  }
  const materials: ModelMaterial[] = [];
  for (const name of names) {
    const entry = entries.get(name);
    materials.push(entry ? await buildMaterial(name, entry, reading) : plainMaterial(name));
  }
  return materials;
}
