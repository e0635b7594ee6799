import { addressWith, setParameter } from './address.js';
import { titles, type BackendChoice } from './backends.js';
import { byId, element } from './dom.js';
import type { Showing } from './showing.js';

const linkTo = (choice: string): HTMLAnchorElement => byId(`switch-${choice}`);

/** The switch is made of links, to open or copy. A plain click stays in the page, and so keeps the edits. */
export function showSwitch(choose?: (choice: BackendChoice) => void): void {
  for (const [choice, title] of Object.entries(titles) as [BackendChoice, string][]) {
    const link = element('a', { id: `switch-${choice}`, href: addressWith('backend', choice) }, title);
    for (const type of ['focus', 'pointerenter']) {
      link.addEventListener(type, () => (link.href = addressWith('backend', choice)));
    }
    link.addEventListener('click', (event) => {
      if (!choose || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
      event.preventDefault();
      setParameter('backend', choice);
      choose(choice);
    });
    byId('switch').append(link);
  }
}

/** Marks what runs, which may not be what was asked for, and says why. */
export function showStatus({ pictures, shortfall }: Showing): void {
  const names = pictures.map(({ renderer }) => renderer.backend);
  const running = names.length > 1 ? 'both' : names[0];
  for (const choice of Object.keys(titles)) linkTo(choice).ariaCurrent = choice === running ? 'true' : null;
  const reason = shortfall ?? (running === 'both' ? '' : pictures[0].renderer.backendReason);
  const headline = `Running on ${names.map((name) => titles[name]).join(' and ')}.`;
  byId('status').replaceChildren(element('strong', {}, headline), reason && ` ${reason}`);
}
