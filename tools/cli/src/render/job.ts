// What Node hands to the page. Bytes travel beside it, as files that the page fetches by URL.
import { readFileSync } from 'node:fs';
import type { CompiledProgram, Primitive, UniformValues, VertexField } from '@biprism/device';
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

export interface RenderJob extends JobSettings {
  readonly program: CompiledProgram;
  readonly width: number;
  readonly height: number;
  readonly parts: readonly JobPart[];
  /** Present where the player draws it: so many frames, of which the last is at `time`. */
  readonly playing?: {
    readonly time: number;
    readonly frames: number;
    readonly buffers: readonly (JobSettings & { readonly name: string; readonly program: CompiledProgram })[];
  };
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
