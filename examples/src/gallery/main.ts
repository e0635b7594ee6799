import { DeviceError } from '@biprism/device';
import type { Renderer, RendererOptions } from '@biprism/scene';
import examples, { type Example } from 'virtual:course';
import { isBackendChoice, showStatus, showSwitch } from './backend-switch.js';
import { byId } from './dom.js';
import { showLesson } from './lesson.js';
import { showNavigation } from './navigation.js';

const query = new URLSearchParams(location.search);
const id = query.get('example') || examples[0].id;
const backend = query.get('backend') || 'auto';
const time = query.get('time');
const canvas = document.querySelector('canvas')!;

function showFailure(cause: unknown): void {
  byId('failure').hidden = false;
  byId('failure').textContent = cause instanceof Error ? cause.message : String(cause);
  byId('status').textContent = 'Not running.';
}

/** Where the backend that was asked for is missing, another runs, and the status says why. */
async function launch(example: Example, options: RendererOptions): Promise<Renderer> {
  const start = (await example.loadCode()).default;
  try {
    return await start(options);
  } catch (error) {
    if (!(error instanceof DeviceError && error.code === 'backend/unavailable') || options.backend === 'auto')
      throw error;
    return start({ ...options, backend: 'auto' });
  }
}

async function run(example: Example | undefined): Promise<void> {
  if (!example) throw new Error(`There is no example "${id}". Pick one from the list.`);
  if (!isBackendChoice(backend)) throw new Error(`There is no backend "${backend}". Pick one below.`);
  if (time && !Number.isFinite(Number(time))) throw new Error(`The time must be a number of seconds, not "${time}".`);

  const clock = time ? () => Number(time) : undefined;
  const [renderer] = await Promise.all([launch(example, { canvas, backend, clock }), showLesson(example)]);
  showStatus(renderer);
  void renderer.device.lost.then((cause) => showFailure(`The GPU was lost (${cause}). Reload the page.`));

  // The first frame was drawn at the start. It is up once the GPU has finished it and the page has been painted.
  await renderer.device.finish();
  await new Promise(requestAnimationFrame);
  canvas.dataset.backend = renderer.backend;
  canvas.dataset.ready = '';
}

const current = examples.find((example) => example.id === id);
byId('title').textContent = current?.title ?? 'No such example';
document.title = `${byId('title').textContent} · Biprism`;
showNavigation(current);
showSwitch(backend);
addEventListener('error', (event) => showFailure(event.error ?? event.message));
run(current).catch(reportError);
