// Which extensions are understood, and which of the others can be carried through a model and written again.
import type { ModelDetails } from './annotations.js';
import { dracoName, meshoptNames, unusedData } from './check-json.js';
import type { GltfFile } from './container.js';
import type { Context } from './context.js';
import { forEachExtension, imageExtensions } from './names.js';

/** These become members of the model, or say how its data is stored. */
const read = [dracoName, ...meshoptNames, ...Object.values(imageExtensions)].concat(
  ['KHR_mesh_quantization', 'KHR_mesh_primitive_restart', 'KHR_texture_transform', 'KHR_lights_punctual'],
  ['KHR_node_visibility', 'KHR_animation_pointer', 'EXT_mesh_gpu_instancing', 'MSFT_lod'],
);
/** These count nothing that the writer renumbers. */
const plain = /^KHR_(materials_\w+|xmp_json_ld|xmp|node_hoverability|node_selectability)$/;
/** Khronos's own, so a file may require them, though they are only kept. */
const tolerated = ['KHR_interactivity', 'KHR_gaussian_splatting'];

const isKnown = (name: string): boolean => read.includes(name) || plain.test(name);

export function checkRequired(file: GltfFile): void {
  for (const name of file.json.extensionsRequired ?? []) {
    if (isKnown(name) || tolerated.includes(name)) continue;
    file.fail(['extensionsRequired'], `has ${name}, which is not supported. Export the model without it.`);
  }
}

/**
 * An unknown extension may count any of the file's lists, so the writer keeps them all in their order. Only the
 * accessors and buffer views are laid out anew; of those, the ones that nothing else uses keep their places too.
 * An extension that seems to count something else is taken out of the JSON. `shifted` matches the keys under which it
 * would count a list that has lost a member.
 */
export function keepUnknownExtensions(
  context: Context,
  shifted: readonly RegExp[],
): Pick<ModelDetails, 'unknown' | 'pinned'> {
  const { file, reading, accessors, notes } = context;
  const { json } = file;
  const holders = new Map<string, Record<string, unknown>[]>(json.extensionsUsed?.map((name) => [name, []]));
  forEachExtension(json, (name, extensions) => holders.get(name)?.push(extensions) ?? holders.set(name, [extensions]));
  const names = [...holders.keys()].filter((name) => !isKnown(name));
  if (names.length === 0) return {};

  const unused = unusedData(file);
  const onBuffers = new Set<string>();
  forEachExtension([json.buffers, json.bufferViews], (name) => onBuffers.add(name));
  const isStale = (value: number, key: string): boolean => {
    if (/bufferView/i.test(key)) return !unused.bufferViews.has(value);
    if (/accessor|^(attributes|indices)$/i.test(key)) return !unused.accessors.has(value);
    return [/^(buffer|sampler)s?$/i, ...shifted].some((pattern) => pattern.test(key));
  };
  const numbers = new Set<number>();
  const unknown = names.filter((name) => {
    const all = holders.get(name) ?? [];
    const found = all.flatMap((extensions) => integersIn(extensions[name], []));
    const stale = found.find(({ value, keys }) => keys.some((key) => isStale(value, key)));
    if (!stale && !onBuffers.has(name)) {
      for (const { value } of found) numbers.add(value);
      reading.warn(`the extension ${name} is kept, but has no effect on what is drawn.`);
      return true;
    }
    for (const extensions of all) delete extensions[name];
    const cause = stale ? `its "${stale.keys.join('.')}" counts data` : 'it belongs to a buffer';
    reading.warn(`the extension ${name} is left out: ${cause} that is laid out anew.`);
    return false;
  });
  if (unknown.length === 0) return {};
  const wanted = (indices: ReadonlySet<number>): number[] => [...indices].filter((index) => numbers.has(index));
  const pinned = {
    accessors: wanted(unused.accessors).map((index) => {
      return { index, values: accessors.get(index), label: notes.piece(accessors.source(index)) };
    }),
    views: wanted(unused.bufferViews).map((index) => ({ index, bytes: accessors.views[index].slice() })),
  };
  return { unknown, pinned };
}

/** Every whole number in some JSON, with the keys that lead to it. */
function integersIn(value: unknown, keys: readonly string[]): { value: number; keys: readonly string[] }[] {
  if (Number.isInteger(value)) return [{ value: value as number, keys }];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) =>
    key === 'extras' ? [] : integersIn(member, Array.isArray(value) ? keys : [...keys, key]),
  );
}
