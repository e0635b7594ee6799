import { listOf, quote } from '../../io/mesh-error.js';
import type { Reading } from '../../io/reading.js';
import type { Scanner } from '../../io/scanner.js';
import type { ModelMaterial } from '../../model.js';
import { plainMaterial } from '../../model/create.js';
import { pathWithoutComment, withoutComment } from './comments.js';
import { MapReader } from './mtl-maps.js';
import { buildMaterial, parseMtl, type MtlEntry } from './mtl.js';
import type { ObjParser } from './parser.js';

/** The materials that an OBJ's faces use, and the place among them for the text of each `usemtl`. */
export async function readMaterials(
  obj: ObjParser,
  scanner: Scanner,
  reading: Reading,
): Promise<{ materials: ModelMaterial[]; places: Map<string | undefined, number> }> {
  const used = new Set(obj.runs.flatMap(({ material }) => material ?? []));
  const { entries, complete } = await readLibraries(used.size > 0 ? obj.libraries : new Map(), scanner, reading);
  const maps = new MapReader(reading);
  const materials: ModelMaterial[] = [];
  const [places, byName] = [new Map<string | undefined, number>(), new Map<string, number>()];
  const missing: string[] = [];
  for (const written of used) {
    // What both files spell alike is a name, whatever it holds.
    const name = entries.has(written) ? written : withoutComment(written);
    if (!byName.has(name)) {
      const entry = entries.get(name);
      const shown = /\s#\s/.test(name) ? withoutComment(name) : name;
      if (!entry) missing.push(written);
      byName.set(name, materials.length);
      materials.push(entry ? await buildMaterial(shown, entry, maps, reading.options) : plainMaterial(shown));
    }
    places.set(written, byName.get(name) as number);
  }
  if (complete && missing.length > 0) {
    const list = listOf(missing.map((name) => quote(withoutComment(name))));
    const line = scanner.lineAt(obj.materials.get(missing[0]));
    reading.warn(`no material file defines ${list}, so plain white stands in.`, { line });
  }
  return { materials, places };
}

async function readLibraries(
  libraries: ReadonlyMap<string, number>,
  scanner: Scanner,
  reading: Reading,
): Promise<{ entries: Map<string, MtlEntry>; complete: boolean }> {
  const found: [string, MtlEntry][] = [];
  let complete = true;
  for (const [written, at] of libraries) {
    // One name with spaces in it, or several names.
    for (const quoted of pathWithoutComment(written).split(/(?<=\.mtl"?)\s+/i)) {
      const path = quoted.replace(/^"(.*)"$/, '$1');
      const bytes = await reading.sideFile(path);
      if (typeof bytes !== 'string') {
        for (const pair of parseMtl(bytes, path.replace(/\\+/g, '/'))) found.push(pair);
        continue;
      }
      const line = scanner.lineAt(at);
      reading.warn(`the material file "${path}" ${bytes}, so its materials are plain white.`, { line });
      complete = false;
    }
  }
  // The first definition wins, and any wins over one that only matches without its comment.
  found.reverse();
  const bare = found.map(([name, entry]) => [withoutComment(name), entry] as const);
  return { entries: new Map([...bare, ...found]), complete };
}
