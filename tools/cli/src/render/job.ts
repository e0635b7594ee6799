// What Node hands to the page. Bytes travel beside it, as files that the page fetches by URL.
import type { CompiledProgram, Primitive, UniformValues, VertexField } from '@biprism/device';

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

export interface RenderJob {
  readonly program: CompiledProgram;
  readonly width: number;
  readonly height: number;
  readonly values: UniformValues;
  /** By sampler: an image for each face or layer. */
  readonly images: Readonly<Record<string, readonly JobImage[]>>;
  readonly parts: readonly JobPart[];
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
