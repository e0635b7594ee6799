import examples, { type Example } from 'virtual:course';
import { byId, element, link } from './dom.js';

/** Fills the table of contents and the links to the neighbouring examples. */
export function showNavigation(current: Example | undefined): void {
  const contents = byId('contents') as HTMLDetailsElement;
  for (const part of new Set(examples.map((example) => example.part))) {
    const items = examples
      .filter((example) => example.part === part)
      .map((example) => element('li', link(example.title, 'example', example.id, example === current)));
    contents.append(element('h2', part), element('ul', ...items));
  }

  // On a phone the list folds away, so that the picture is on the first screen.
  const wide = matchMedia('(min-width: 52rem)');
  contents.open = wide.matches || !current;
  wide.addEventListener('change', () => (contents.open = wide.matches));

  if (!current) return;
  const index = examples.indexOf(current);
  for (const [rel, neighbour] of Object.entries({ prev: examples[index - 1], next: examples[index + 1] })) {
    if (neighbour) byId('steps').append(Object.assign(link(neighbour.title, 'example', neighbour.id), { rel }));
  }
}
