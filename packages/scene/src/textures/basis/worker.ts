// The build bundles this into text, from which the page makes its workers: no bundler then has a file to find.
import { instantiate, type Transcode } from './transcode.js';

export interface Job {
  readonly module: WebAssembly.Module;
  readonly file: Uint8Array;
  readonly target: number;
}

let transcoder: Promise<Transcode> | undefined;

self.onmessage = async ({ data: { module, file, target } }: MessageEvent<Job>) => {
  try {
    const levels = (await (transcoder ??= instantiate(module)))(file, target);
    self.postMessage(levels, { transfer: levels.map(({ buffer }) => buffer) });
  } catch (error) {
    self.postMessage(error instanceof Error ? error.message : `${error}`);
  }
};
