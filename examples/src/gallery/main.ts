import examples from 'virtual:course';
import { addressOf, parameter } from './address.js';
import { byId, say } from './dom.js';
import { showExample } from './example-page.js';
import { showIndex } from './index-page.js';

const id = parameter('example');
const example = examples.find((one) => one.id === id);
byId<HTMLAnchorElement>('home').href = addressOf();
byId(example ? 'index' : 'example').remove();
document.querySelector('main > *')!.removeAttribute('hidden');

if (example) {
  showExample(example).catch(reportError);
} else {
  showIndex();
  if (id) say('unknown', `There is no example "${id}". Pick one from the list.`);
}
