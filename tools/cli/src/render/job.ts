// What Node hands to the page. Bytes travel beside it, as files that the page fetches by URL.
import { readFileSync } from 'node:fs';
import type { CompiledProgram, Primitive, UniformValues, VertexField } from '@biprism/device';
import type { ToneMapping } from '@biprism/scene/post';
import type { Size, Triple } from '../option-values.js';
import type { UniformSettings } from './uniforms-file.js';

export interface JobImage {
  readonly url: string;
  /** For messages. */
  readonly path: string;
}

export interface JobCommand {
  readonly primitive: Primitive;
  /** The URL of 32-bit indices. */
  readonly indices?: string;
  readonly first?: number;
  readonly count?: number;
  readonly baseVertex?: number;
  readonly restart?: number;
}

export interface JobPart {
  readonly streams: readonly { readonly layout: Record<string, VertexField>; readonly url: string }[];
  readonly commands: readonly JobCommand[];
}

export interface JobSettings {
  readonly values: UniformValues;
  /** By sampler: an image for each face or layer. */
  readonly images: Readonly<Record<string, readonly JobImage[]>>;
}

export interface ProgramJob extends JobSettings, Size {
  readonly program: CompiledProgram;
  readonly parts: readonly JobPart[];
  /** Present where the player draws it: so many frames, of which the last is at `time`. */
  readonly playing?: {
    readonly time: number;
    readonly frames: number;
    readonly buffers: readonly (JobSettings & { readonly name: string; readonly program: CompiledProgram })[];
  };
}

/** A typed array of a model, which belongs at `owner[key]`. */
export interface JobArray {
  readonly places: [owner: object, key: string][];
  /** Its constructor's name. */
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

/** A model with the ready materials. */
export interface ModelJob extends Size {
  /** For messages. */
  readonly path: string;
  /** A `Model` without its typed arrays, whose bytes are in one file. */
  readonly model: { readonly rest: unknown; readonly arrays: readonly JobArray[]; readonly url: string };
  readonly pose?: { readonly clip: number; readonly time: number };
  readonly environment: JobImage | 'studio' | 'white';
  readonly sun?: Triple;
  readonly background?: Triple;
  readonly camera?: Triple;
  readonly lookAt?: Triple;
  /** In radians. */
  readonly fov: number;
  readonly toneMapping: ToneMapping;
}

export type RenderJob = ProgramJob | ModelJob;

export interface PreparedJob {
  readonly job: RenderJob;
  readonly attachments: Attachments;
  /** What was read for it, and so must not be overwritten. */
  readonly files: readonly string[];
}

/** The files that go with a job, by URL. */
export class Attachments {
  readonly files = new Map<string, Uint8Array>();

  add({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
    const url = `data/${this.files.size}`;
    this.files.set(url, new Uint8Array(buffer, byteOffset, byteLength));
    return url;
  }
}

export function attachSettings({ values, images }: UniformSettings, attachments: Attachments): JobSettings {
  const attach = (path: string): JobImage => ({ path, url: attachments.add(readFileSync(path)) });
  return {
    values: Object.fromEntries(values),
    images: Object.fromEntries([...images].map(([name, paths]) => [name, paths.map(attach)])),
  };
}
