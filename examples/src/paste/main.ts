// The page on which a visitor pastes a shader of any dialect, sees it run, and copies its WGSL.
import type { CompiledProgram } from '@biprism/device';
import { parameter, setParameter } from '../gallery/address.js';
import { byId, element } from '../gallery/dom.js';
import { prepareStage } from '../gallery/stage.js';
import { PastePane } from './paste-pane.js';
import { run } from './run.js';
import { samples } from './samples.js';

let shown: CompiledProgram | undefined;
const player = prepareStage('both')('Your shader', async (options) => {
  if (!shown) throw new Error('No shader has run yet.');
  return run(shown, options);
});
const pane = new PastePane((program) => {
  const before = shown;
  return player.tryChange(
    () => (shown = program),
    () => (shown = before),
  );
});

const menu = byId<HTMLSelectElement>('sample');
for (const [value, { title }] of Object.entries(samples))
  menu.append(element('option', { value, selected: value === parameter('sample') }, title));
const loadSample = (): void => pane.load(samples[menu.value as keyof typeof samples]);
menu.addEventListener('change', () => {
  setParameter('sample', menu.value);
  loadSample();
});
loadSample();
