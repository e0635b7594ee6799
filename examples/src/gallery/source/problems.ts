import type { Diagnostic } from '@biprism/shader';
import { element } from '../dom.js';

/** One row of the list under the editor. Without `goTo`, its file is not one that the editor has. */
export function problemItem(diagnostic: Diagnostic, fileName: string, goTo?: () => void): HTMLElement {
  const { line, column, message, notes, severity } = diagnostic;
  const place = element('button', { type: 'button', disabled: !goTo, onclick: goTo }, `${fileName}:${line}:${column}`);
  const details = notes.map((note) => element('small', {}, note));
  return element('li', { className: severity }, place, ` ${severity}: ${message}`, ...details);
}
