import { byId } from './dom.js';
import type { Player } from './player.js';

/** The keys that the legend names work without a click on the picture first, unless a control needs them. */
export function forwardKeys(player: Player): void {
  addEventListener('keydown', (event) => {
    const { input } = player.current ?? {};
    const target = event.target as HTMLElement;
    if (!input || target === input || event.ctrlKey || event.metaKey || event.altKey) return;
    const name = event.code.replace(/^(Key|Digit)/, '');
    const takers = name === 'Space' ? 'input, select, button, #source' : 'input[type=number], select, #source';
    const named = [...byId('legend').querySelectorAll('kbd')].some(({ textContent }) => textContent === name);
    if (!named || target.closest?.(takers)) return;

    input.focus({ preventScroll: true });
    // It does not bubble, so whatever listens to the whole window hears the key once.
    const { key, code, shiftKey, repeat } = event;
    input.dispatchEvent(new KeyboardEvent('keydown', { key, code, shiftKey, repeat, cancelable: true }));
    event.preventDefault();
  });
}
