// This folder runs in the browser. It uses the public device API alone, and takes only types from outside.
import { type BackendName, type Device, DeviceError, createDevice } from '@biprism/device';
import { webgl2 } from '@biprism/webgl2';
import { webgpu } from '@biprism/webgpu';
import type { Job } from '../script.js';
import type { Verdict } from '../verdict.js';
import { Interpreter } from './interpreter.js';
import { Stock } from './stock.js';

export interface PageApi {
  openBackend(backend: BackendName): Promise<void>;
  runJob(backend: BackendName, json: string): Promise<Verdict>;
}

const stocks = {} as Record<BackendName, Stock>;

function failure(error: unknown): Verdict {
  const detail = error instanceof Error ? error.message : String(error);
  const code = error instanceof DeviceError ? error.code : 'exception';
  const refused = error instanceof DeviceError && !code.startsWith('device/');
  // The subject in front names this test's files, and would split one cause into many.
  const cause = `${code}: ${/^ERROR: .*/m.exec(detail)?.[0] ?? detail.replace(/^[^:]*: /, '').split('\n')[0]}`;
  return { outcome: refused ? 'refused' : 'browser-error', cause, detail };
}

/** WebGPU may report errors after the work is done. They belong to this test, and must not reach the next. */
async function lateError(device: Device): Promise<Verdict | undefined> {
  let first: Verdict | undefined;
  for (let round = 0; round < 10; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    const error = await device.finish().catch(failure);
    if (!error) break;
    first ??= error;
  }
  return first;
}

const api: PageApi = {
  async openBackend(backend) {
    // A refused program makes `finish` reject, which is enough.
    stocks[backend] = new Stock(await createDevice({ backends: { webgl2, webgpu }, backend, onError: () => {} }));
  },

  async runJob(backend, json) {
    const stock = stocks[backend];
    const job = JSON.parse(json) as Job;
    const interpreter = new Interpreter(stock, job);
    const running = interpreter.run().catch(failure);
    // All work is submitted by now. An error of the browser's explains a wrong picture, so it comes first.
    const reported = await stock.device.finish().catch(failure);
    const verdict = await running;
    interpreter.dispose();
    const proven = !reported && verdict.outcome === 'pass' && job.script.commands.some(({ kind }) => kind === 'probe');
    const late = proven ? undefined : await lateError(stock.device);
    return reported ?? late ?? verdict;
  },
};

Object.assign(globalThis, api);
