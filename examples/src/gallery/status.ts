import { markSwitch } from './backend-switch.js';
import { titles } from './backends.js';
import { byId, element, messageOf, say } from './dom.js';
import type { Showing } from './showing.js';

function showStatus(headline: string, detail = ''): void {
  byId('status').replaceChildren(element('strong', {}, headline), detail && ` ${detail}`);
}

export function showFailure(cause: unknown): void {
  say('failure', messageOf(cause));
  if (!document.querySelector('canvas[data-ready]')) showStatus('Not running.');
}

/** Says what runs, which may not be what was asked for, and why: on the page, and on the canvas for scripts. */
export function followStatus({ pictures, shortfall }: Showing): void {
  const renderers = pictures.map(({ renderer }) => renderer);
  const refresh = (news = ''): void => {
    const reason = shortfall ?? (renderers.length > 1 ? '' : renderers[0].backendReason);
    const names = renderers.map(({ backend }) => titles[backend]);
    showStatus(`Running on ${names.join(' and ')}.`, `${news} ${reason}`.trim());
    markSwitch(renderers.length > 1 ? 'both' : renderers[0].backend);
    for (const { canvas, backend } of renderers) {
      Object.assign((canvas as HTMLCanvasElement).dataset, { backend, ready: '' });
    }
  };

  for (const renderer of renderers) {
    renderer.addEventListener('lost', ({ reason }) => showStatus('The GPU was lost. Recovering…', reason));
    renderer.addEventListener('restored', () => refresh('It has recovered from the loss of the GPU.'));
    renderer.addEventListener('failed', (event) => {
      event.preventDefault();
      showFailure(event.error);
      showStatus('Not running.', 'Pick a backend to try again.');
    });
  }
  refresh();
}
