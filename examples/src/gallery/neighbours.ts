import examples from 'virtual:course';
import { addressOf, anchorOf } from './address.js';
import { byId, element } from './dom.js';
import type { Example } from './example.js';

/** Shows where an example is in the course, with links to the one before and the one after. */
export function showNeighbours(example: Example): void {
  const index = examples.indexOf(example);
  const part = element('a', { href: `${addressOf()}#${anchorOf(example.part)}` }, example.part);
  const step = (rel: string, word: string, arrow: string, neighbour: Example | undefined): Node[] => {
    if (!neighbour) return [element('span', { ariaHidden: 'true' }, arrow), element('span')];
    const [href, title] = [addressOf(neighbour.id), `${word}: ${neighbour.title}`];
    return [
      element('a', { href, rel, title, ariaLabel: title }, arrow),
      element('a', { href, rel }, element('small', {}, word), neighbour.title),
    ];
  };
  const [previous, next] = [
    step('prev', 'Previous', '←', examples[index - 1]),
    step('next', 'Next', '→', examples[index + 1]),
  ];
  const count = element('small', {}, `${index + 1} of ${examples.length}`);
  byId<HTMLAnchorElement>('home').href = addressOf();
  byId('place').replaceChildren(part, count, previous[0], next[0]);
  byId('place').hidden = false;
  byId('steps').replaceChildren(previous[1], next[1]);
}
