import type { Example } from 'virtual:course';
import { byId, element } from './dom.js';

/** Shows an example's text and its source files. */
export async function showLesson(example: Example): Promise<void> {
  const { html, sources } = (await example.loadLesson()).default;
  byId('lesson').innerHTML = html;
  for (const [index, { name, text }] of sources.entries()) {
    // Focusable, so that a keyboard can scroll long lines.
    const code = Object.assign(element('pre', element('code', text)), { tabIndex: 0 });
    byId('sources').append(Object.assign(element('details', element('summary', name), code), { open: index === 0 }));
  }
}
