// With no stage files, a model is read here and drawn in the page as an app would draw it.
import { readFileSync } from 'node:fs';
import type { Model } from '@biprism/mesh';
import { UsageError } from '../errors.js';
import { requireFile } from '../files.js';
import { note } from '../terminal.js';
import { readMeshFile } from './geometry.js';
import { Attachments, type JobArray, type ModelJob, type PreparedJob } from './job.js';
import type { SceneFlags } from './prepare-job.js';

export interface ModelFlags extends Partial<
  Pick<ModelJob, 'sun' | 'background' | 'camera' | 'lookAt' | 'toneMapping'>
> {
  readonly environment?: string;
  /** In degrees. */
  readonly fov?: number;
}

/** Copies a model without its typed arrays. What was shared stays shared, so that it is uploaded once. */
function attachModel(model: Model, attachments: Attachments): ModelJob['model'] {
  const copies = new Map<object, object>();
  const arrays = new Map<ArrayBufferView, JobArray>();
  const chunks: Uint8Array[] = [];
  let end = 0;
  function arrayOf(view: ArrayBufferView): JobArray {
    if (!arrays.has(view)) {
      const type = view instanceof Uint8Array ? 'Uint8Array' : view.constructor.name;
      chunks.push(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
      arrays.set(view, { places: [], type, start: end, end: (end += view.byteLength) });
    }
    return arrays.get(view)!;
  }
  function copy(value: unknown): unknown {
    if (typeof value !== 'object' || !value) return value;
    if (!copies.has(value)) {
      const owner = Array.isArray(value) ? [] : {};
      copies.set(value, owner);
      for (const [key, member] of Object.entries(value)) {
        const isBytes = ArrayBuffer.isView(member);
        if (isBytes) arrayOf(member).places.push([owner, key]);
        Reflect.set(owner, key, isBytes ? undefined : copy(member));
      }
    }
    return copies.get(value);
  }
  const rest = copy(model);
  return { rest, arrays: [...arrays.values()], url: attachments.add(Buffer.concat(chunks)) };
}

export async function prepareModelJob(path: string, flags: SceneFlags & ModelFlags): Promise<PreparedJob> {
  const { environment = 'studio', fov = 45, toneMapping = 'neutral', sun, background, camera, lookAt, time } = flags;
  const isBuiltIn = environment === 'studio' || environment === 'white';
  if (!isBuiltIn) requireFile(environment, 'environment file (the built-in ones are studio and white)');
  if (camera && camera.join() === lookAt?.join()) {
    throw new UsageError(`--camera and --look-at are both ${camera.join()}, which gives no direction. Move one.`);
  }
  const { model, clip, files } = await readMeshFile(path, flags.animation);
  if (time !== undefined && clip === undefined) note('--time changes nothing: there is no --animation.');

  const attachments = new Attachments();
  const job: ModelJob = {
    ...{ path, ...flags.size, sun, background, camera, lookAt, toneMapping },
    model: attachModel(model, attachments),
    pose: clip === undefined ? undefined : { clip, time: time ?? 0 },
    environment: isBuiltIn ? environment : { path: environment, url: attachments.add(readFileSync(environment)) },
    fov: (fov * Math.PI) / 180,
  };
  return { job, attachments, files: isBuiltIn ? files : [...files, environment] };
}
