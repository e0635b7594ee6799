import type { Renderer } from '@biprism/scene';
import { byId, element, link } from './dom.js';

const titles = { auto: 'Automatic', webgpu: 'WebGPU', webgl2: 'WebGL2' };
export type BackendChoice = keyof typeof titles;

export function isBackendChoice(name: string): name is BackendChoice {
  return Object.hasOwn(titles, name);
}

/** The switch is made of links: a canvas keeps its first context for life, and each choice gets a URL to share. */
export function showSwitch(chosen: string): void {
  for (const [name, title] of Object.entries(titles)) {
    byId('switch').append(link(title, 'backend', name === 'auto' ? '' : name, name === chosen));
  }
}

export function showStatus({ backend, backendReason }: Renderer): void {
  byId('status').replaceChildren(element('strong', `Running on ${titles[backend]}.`), ` ${backendReason}`);
}
