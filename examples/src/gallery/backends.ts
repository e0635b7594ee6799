export const titles = { webgl2: 'WebGL2', webgpu: 'WebGPU', both: 'Side by side' };

/** What the address may ask for. */
export type BackendChoice = keyof typeof titles | 'auto';

export function isBackendChoice(name: string): name is BackendChoice {
  return name === 'auto' || Object.hasOwn(titles, name);
}
