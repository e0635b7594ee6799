import examples from 'virtual:course';
import { addressOf, anchorOf } from './address.js';
import { byId, element } from './dom.js';
import type { Example } from './example.js';

/** The course starts with flat triangles, so the opening shows where it leads. */
const featured = ['world', 'molecule', 'particles', 'crowd'];

function thumbnailOf({ thumbnail }: Example): HTMLElement {
  if (!thumbnail) return element('span', { className: 'thumbnail' });
  return element('img', { loading: 'lazy', src: thumbnail, alt: '', className: 'thumbnail' });
}

function card(example: Example): HTMLElement {
  const number = element('span', { className: 'number', ariaHidden: 'true' }, `${examples.indexOf(example) + 1}`);
  const caption = element('span', { className: 'caption' }, number, example.title);
  return element('li', {}, element('a', { href: addressOf(example.id) }, thumbnailOf(example), caption));
}

export function showIndex(): void {
  byId('count').textContent = `${examples.length}`;
  byId<HTMLAnchorElement>('begin').href = addressOf(examples[0].id);
  for (const example of examples.filter(({ id }) => featured.includes(id))) {
    const { id, title } = example;
    byId('featured').append(element('a', { href: addressOf(id), title }, thumbnailOf(example)));
  }
  for (const part of new Set(examples.map((example) => example.part))) {
    const cards = examples.filter((example) => example.part === part).map(card);
    const list = element('ul', { className: 'cards' }, ...cards);
    byId('index').append(element('section', { id: anchorOf(part) }, element('h2', {}, part), list));
    byId('parts').append(element('a', { href: `#${anchorOf(part)}` }, part));
  }
  // The browser looked for it before it was there.
  if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
}
