const quiet = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

// Without the two Vulkan flags, a WebGPU canvas loses its device.
const software = [
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];

const hardware = ['--enable-gpu', '--ignore-gpu-blocklist'];

/** Chromium's flags for drawing with WebGL2 and WebGPU while headless. */
export function browserFlags(gpu: 'software' | 'hardware'): string[] {
  return [...quiet, '--enable-unsafe-webgpu', ...(gpu === 'software' ? software : hardware)];
}
