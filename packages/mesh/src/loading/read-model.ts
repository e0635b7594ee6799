import { Reading, type ReadOptions } from '../io/reading.js';
import type { FileData } from '../io/text.js';
import type { Model } from '../model.js';
import { asModel } from '../model/create.js';
import { detectFormat } from './detect-format.js';

/**
 * Reads a mesh file of any format, found from its content and `options.name`. Only that format's reader is loaded.
 *
 * @example
 * const model = await readModel(bytes, { name: 'ship.obj', readFile: (path) => archive.get(path) });
 */
export async function readModel(source: FileData, options: ReadOptions = {}): Promise<Model> {
  const reading = new Reading(source, options, 'mesh data');
  const { bytes, name } = reading;
  const named = { ...options, name };
  switch (detectFormat(bytes, name)) {
    case 'obj':
      return (await import('../obj.js')).readObj(bytes, named);
    case 'ply':
      return (await import('../ply.js')).readPly(bytes, named);
    case 'stl':
      return (await import('../stl.js')).readStl(bytes, named);
    case 'gltf':
      return (await import('../gltf.js')).readGltf(bytes, named);
    case 'gltut': {
      const mesh = (await import('../gltut.js')).readGltutMesh(bytes, named);
      await reading.progress(1);
      return { ...asModel(mesh), format: 'gltut' };
    }
  }
}
