import type { BackendOptions } from './backend-contract.js';

interface GpuNavigator {
  readonly gpu?: { requestAdapter(options: Pick<BackendOptions, 'powerPreference'>): Promise<object | null> };
}

/** Rejects with the reason where there is no WebGPU. It lives here so that we know before downloading the backend. */
export async function requestAdapter({ powerPreference }: BackendOptions): Promise<object> {
  const gpu = (globalThis.navigator as GpuNavigator | undefined)?.gpu;
  if (!gpu)
    throw new Error(globalThis.isSecureContext === false ? 'it needs HTTPS or localhost' : 'this browser lacks it');
  const adapter = await gpu.requestAdapter({ powerPreference });
  if (!adapter) throw new Error('the browser offers no adapter for this GPU');
  return adapter;
}
