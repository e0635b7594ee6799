import examples from 'virtual:course';
import { addressOf, anchorOf } from './address.js';
import { byId, element } from './dom.js';
import type { Example } from './example.js';

function card(example: Example): HTMLElement {
  const picture = example.thumbnail
    ? element('img', { loading: 'lazy', src: example.thumbnail, alt: '', className: 'thumbnail' })
    : element('span', { className: 'thumbnail' });
  const number = element('span', { className: 'number', ariaHidden: 'true' }, `${examples.indexOf(example) + 1}`);
  const caption = element('span', { className: 'caption' }, number, example.title);
  return element('li', {}, element('a', { href: addressOf(example.id) }, picture, caption));
}

export function showIndex(): void {
  byId('count').textContent = `${examples.length}`;
  byId<HTMLAnchorElement>('begin').href = addressOf(examples[0].id);
  for (const part of new Set(examples.map((example) => example.part))) {
    const cards = examples.filter((example) => example.part === part).map(card);
    const list = element('ul', { className: 'cards' }, ...cards);
    byId('index').append(element('section', { id: anchorOf(part) }, element('h2', {}, part), list));
    byId('parts').append(element('a', { href: `#${anchorOf(part)}` }, part));
  }
  // The browser looked for it before it was there.
  if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
}
