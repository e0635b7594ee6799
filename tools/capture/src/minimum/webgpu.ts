// As much of WebGPU as is needed here, so that the package needs no types for it.
interface Offer {
  readonly features: ReadonlySet<string>;
  readonly limits: Readonly<Record<string, number | undefined>>;
}
interface Request {
  readonly requiredFeatures?: Iterable<string>;
  readonly requiredLimits?: Offer['limits'];
}
interface Adapter extends Offer {
  requestDevice(request?: Request): Promise<Offer & { destroy(): void }>;
}
interface Gpu {
  requestAdapter(options?: object): Promise<Adapter | null>;
}

/**
 * Runs in the page. Adapters offer only what a device gets without asking, and refuse a request for more. The browser
 * holds a device to what was requested, so it raises every later error by itself.
 */
export function holdWebgpu(): void {
  const { gpu } = navigator as unknown as { gpu?: Gpu };
  if (!gpu) return;
  const requestAdapter = gpu.requestAdapter.bind(gpu);

  async function readDefaults(): Promise<Offer | undefined> {
    const device = await (await requestAdapter())?.requestDevice();
    device?.destroy();
    return device;
  }

  function check({ requiredFeatures = [], requiredLimits = {} }: Request, { features, limits }: Offer): void {
    for (const name of requiredFeatures) if (!features.has(name)) throw new TypeError(`Unsupported feature: ${name}`);
    for (const [name, value] of Object.entries(requiredLimits)) {
      const limit = limits[name];
      if (value === undefined || limit === undefined || (name.startsWith('min') ? value >= limit : value <= limit))
        continue;
      throw new DOMException(`Required ${name} (${value}) is beyond the supported limit (${limit}).`, 'OperationError');
    }
  }

  let defaults: Promise<Offer | undefined> | undefined;
  gpu.requestAdapter = async (options) => {
    const offer = await (defaults ??= readDefaults());
    const adapter = await requestAdapter(options);
    if (!adapter || !offer) return null;
    const requestDevice = adapter.requestDevice.bind(adapter);
    adapter.requestDevice = async (request = {}) => {
      check(request, offer);
      return requestDevice(request);
    };
    return Object.defineProperties(adapter, { features: { value: offer.features }, limits: { value: offer.limits } });
  };
}
