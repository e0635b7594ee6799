// The self-test: whether this browser and GPU keep the conventions, and how fast they are, as text to pass on.
import { byId } from '../gallery/dom.js';
import { copy } from '../gallery/copy.js';
import { testBackend } from './test-backend.js';

const [report, summary] = [byId('report'), byId('summary')];
const write = (line: string): void => report.append(`${line}\n`);

async function run(): Promise<void> {
  write('Biprism self-test');
  write(`Date: ${new Date().toISOString()}`);
  write(`Browser: ${navigator.userAgent}`);
  write(`Screen: ${screen.width} x ${screen.height}, pixel ratio ${devicePixelRatio}`);
  write(`Secure page: ${isSecureContext ? 'yes' : 'no, so the browser hides WebGPU'}`);
  const results: string[] = [];
  for (const backend of ['webgl2', 'webgpu'] as const) results.push(await testBackend(backend, byId('bench'), write));
  ['\n== Summary ==', ...results].forEach(write);
  summary.textContent = results.join('\n');
  report.ariaBusy = 'false';
}

byId('copy').addEventListener('click', async () => {
  byId('copied').textContent = (await copy(report)) ? 'Copied.' : 'The report is selected. Copy it by hand.';
});
run().catch(reportError);
