// What the browser says of its GPU, asked directly, since the device keeps to what both backends have.
import type { BackendName } from '@biprism/device';

const listed = (names: Iterable<string>): string => [...names].sort().join(', ') || 'none';

function describeWebgl2(): string[] {
  const gl = document.createElement('canvas').getContext('webgl2');
  if (!gl) return ['Adapter: not given'];
  const unmasked = gl.getExtension('WEBGL_debug_renderer_info');
  const lines = [
    `Adapter: ${String(gl.getParameter(unmasked?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER))}`,
    `Extensions: ${listed(gl.getSupportedExtensions() ?? [])}`,
    `Texture units: ${String(gl.getParameter(gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS))}`,
  ];
  // A phone allows few contexts at a time.
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return lines;
}

async function describeWebgpu(): Promise<string[]> {
  const adapter = await navigator.gpu.requestAdapter();
  // The first browsers with WebGPU have no `info`.
  const { vendor, architecture, device, description } = adapter?.info ?? {};
  return [
    `Adapter: ${[vendor, architecture, device, description].filter(Boolean).join(', ') || 'not given'}`,
    `Features: ${listed(adapter?.features ?? [])}`,
  ];
}

export const describeAdapter = async (backend: BackendName): Promise<string[]> =>
  backend === 'webgpu' ? describeWebgpu() : describeWebgl2();
