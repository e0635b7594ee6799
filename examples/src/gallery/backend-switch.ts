import { addressWith, setParameter } from './address.js';
import { titles, type BackendChoice } from './backends.js';
import { byId, element } from './dom.js';

type Choose = (choice: BackendChoice) => void;

/**
 * The switch is made of links, to open or copy. Once the result is given a handler, a plain click stays in the
 * page, and so keeps the edits.
 */
export function showSwitch(): (handler: Choose) => void {
  let choose: Choose | undefined;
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
  return (handler) => void (choose = handler);
}

export function markSwitch(running: BackendChoice): void {
  for (const choice of Object.keys(titles)) byId(`switch-${choice}`).ariaCurrent = choice === running ? 'true' : null;
}
