import { createDevice, DeviceError, type BackendName, type Device } from '@biprism/device';
import { titles } from '../gallery/backends.js';
import { element, messageOf } from '../gallery/dom.js';
import { describeAdapter } from './adapter.js';
import { benchmark } from './benchmark.js';
import { check, type Outcome } from './check.js';
import { depth } from './conventions/depth.js';
import { orientation } from './conventions/orientation.js';
import { primitives } from './conventions/primitives.js';
import { shading } from './conventions/shading.js';

const conventions = [...orientation, ...depth, ...primitives, ...shading];
const backends = {
  webgl2: async () => (await import('@biprism/webgl2')).webgl2,
  webgpu: async () => (await import('@biprism/webgpu')).webgpu,
};

function describeDevice({ capabilities, limits }: Device): string[] {
  const pairs = Object.entries(limits).map(([name, value]) => `${name} ${value}`);
  return [`Capabilities: ${[...capabilities].sort().join(', ') || 'none'}`, `Limits: ${pairs.join(', ')}`];
}

/** Writes each line as soon as it is known, so that a GPU that hangs leaves a report too. Gives the summary. */
export async function testBackend(
  backend: BackendName,
  stage: HTMLElement,
  write: (line: string) => void,
): Promise<string> {
  const counts = { pass: 0, FAIL: 0, 'n/a': 0 };
  function record(name: string, { verdict, detail }: Outcome): void {
    counts[verdict]++;
    write(`${verdict.padEnd(4)}  ${name}${detail ? `: ${detail}` : ''}`);
  }

  write(`\n== ${titles[backend]} ==`);
  let device: Device | undefined;
  try {
    device = await createDevice({ canvas: element('canvas'), backends, backend });
    [...(await describeAdapter(backend)), ...describeDevice(device), ''].forEach(write);
    for (const convention of conventions) record(convention.name, await check(device, convention));
  } catch (error) {
    if (!device && error instanceof DeviceError && error.code === 'backend/unavailable') {
      write(`Not available: ${error.message.replace(/ Use backend: .*/, '')}`);
      return `${titles[backend]}: not available`;
    }
    record('Starting the device', { verdict: 'FAIL', detail: messageOf(error) });
  } finally {
    device?.dispose();
  }

  write('');
  const canvas = stage.appendChild(element('canvas', { role: 'img', ariaLabel: 'The benchmark' }));
  try {
    (await benchmark(backend, canvas)).forEach(write);
  } catch (error) {
    record('The benchmark', { verdict: 'FAIL', detail: messageOf(error) });
  }
  canvas.remove();
  const lacking = counts['n/a'] > 0 ? `, ${counts['n/a']} not applicable` : '';
  return `${titles[backend]}: ${counts.pass} passed, ${counts.FAIL} failed${lacking}`;
}
