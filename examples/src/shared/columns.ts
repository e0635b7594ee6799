import type { ScenePass } from '@biprism/scene';
import { captions } from './captions.js';

/** Sets passes side by side, each in a column of the canvas with its name below. */
export function columns(passes: Readonly<Record<string, ScenePass>>): ScenePass[] {
  const names = Object.keys(passes);
  const width = 1 / names.length;
  return [
    ...names.map((name, i): ScenePass => ({ ...passes[name], name, viewport: [i * width, 0, width, 1] })),
    captions(Object.fromEntries(names.map((name, i) => [name, [(i + 0.5) * width, 0.06]]))),
  ];
}
