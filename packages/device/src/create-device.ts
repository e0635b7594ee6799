import type {
  Backend,
  BackendFactory,
  BackendName,
  BackendOptions,
  Canvas,
  OpenBackend,
} from './contract/backend-contract.js';
import { checkChoice, checkOptions } from './support/checks.js';
import { Device } from './device.js';
import { DriverErrors } from './driver-errors.js';
import { DeviceError, fail } from './support/errors.js';
import { requestAdapter } from './contract/request-adapter.js';
import { fromFormat1 } from './program/format-1.js';
import { fillProgram, slotText } from './program/slots.js';

/** A backend, or a function that imports it, so that a page downloads only the one that it runs. */
export type BackendSource = BackendFactory | (() => Promise<BackendFactory>);

export interface DeviceOptions {
  /** Without one, the device draws into render targets alone. */
  readonly canvas?: Canvas;
  readonly backends: Readonly<Partial<Record<BackendName, BackendSource>>>;
  /** `auto`, the default, is WebGPU where it works and else WebGL2. A backend that is asked for has no fallback. */
  readonly backend?: BackendName | 'auto';
  /** Multisamples the canvas 4 times. Default `false`. */
  readonly antialias?: boolean;
  /** The page shows through the canvas, by premultiplied alpha. Default `false`. */
  readonly transparent?: boolean;
  readonly powerPreference?: 'low-power' | 'high-performance';
  /**
   * Called once for each program that the browser refuses, with its files and the browser's message. Only its own draws
   * are lost. Default: `reportError`, which shows it as an uncaught error.
   */
  readonly onError?: (error: DeviceError) => void;
}

const titles = { webgpu: 'WebGPU', webgl2: 'WebGL2' };

const causeOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

async function open(
  name: BackendName,
  canvas: Canvas,
  source: BackendSource | undefined,
  settings: BackendOptions,
): Promise<Backend> {
  if (!source) throw new Error('it is not among the backends given');
  const adapter = name === 'webgpu' ? await requestAdapter(settings) : undefined;
  const factory = await Promise.resolve(typeof source === 'function' ? source() : source).catch((error: unknown) => {
    throw new DeviceError('backend/download', `its code did not load (${causeOf(error)})`);
  });
  return (factory.open as OpenBackend)(canvas, { ...settings, adapter });
}

/**
 * Opens a device on the best backend that works here.
 *
 * @example
 * import { webgl2 } from '@biprism/webgl2';
 * import { webgpu } from '@biprism/webgpu';
 * const device = await createDevice({ canvas, backends: { webgpu, webgl2 } });
 * console.log(device.backend, device.backendReason);
 */
export async function createDevice(options: DeviceOptions): Promise<Device> {
  const subject = 'createDevice';
  checkOptions(subject, options, [
    'canvas',
    'backends',
    'backend',
    'antialias',
    'transparent',
    'powerPreference',
    'onError',
  ]);
  const wanted = checkChoice(subject, 'backend', options.backend ?? 'auto', ['auto', 'webgpu', 'webgl2']);
  if (!options.backends) fail('backend/none', subject, 'give it backends: { webgpu, webgl2 }, from their packages.');
  checkOptions(subject, options.backends, ['webgpu', 'webgl2']);
  const canvas =
    options.canvas === undefined && globalThis.OffscreenCanvas ? new OffscreenCanvas(1, 1) : options.canvas;
  if (typeof canvas?.getContext !== 'function') {
    fail('backend/canvas', subject, `it needs a browser's canvas or OffscreenCanvas, but got ${canvas}.`);
  }

  const { transparent = false, powerPreference, onError = (error) => reportError(error) } = options;
  const errors = new DriverErrors(onError);
  const settings = {
    transparent,
    powerPreference,
    report: errors.report,
    slots: { fillProgram, fromFormat1, slotText },
  };
  const failures: string[] = [];
  let fix =
    wanted === 'auto'
      ? "Turn on the browser's hardware acceleration, or update the browser and the graphics driver."
      : 'Use backend: "auto" to take whichever works.';
  for (const name of wanted === 'auto' ? (['webgpu', 'webgl2'] as const) : [wanted]) {
    try {
      const backend = await open(name, canvas, options.backends[name], settings);
      const reason = failures[0] ?? `${titles[name]} ${wanted === 'auto' ? 'works here' : 'was asked for'}.`;
      return new Device(canvas, backend, name, reason, options.antialias ? 4 : 1, errors);
    } catch (error) {
      if ((error as DeviceError)?.code === 'backend/download') fix = 'Check the network, and reload the page.';
      failures.push(`${titles[name]} is unavailable: ${causeOf(error).replace(/\.$/, '')}.`);
    }
  }
  throw new DeviceError('backend/unavailable', `${failures.join(' ')} ${fix}`);
}
