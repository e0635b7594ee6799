import type { DialectName } from '../contract/types.js';
import type { Outline } from '../preprocess/outline.js';
import { fail } from '../source/report.js';
import { suggest } from '../source/suggest.js';
import type { Host } from './host.js';
import { isf } from './isf.js';
import { libretro } from './libretro.js';
import { shadertoy } from './shadertoy.js';
import { three } from './three.js';
import { transition } from './transition.js';

/** The surest signs come first, as one host's shaders are often ported from another's. */
const hosts: readonly Host[] = [isf, libretro, shadertoy, transition, three];
const names: readonly string[] = ['auto', 'plain', ...hosts.map(({ name }) => name)];

export const hostNamed = (name: DialectName): Host | undefined => hosts.find((host) => host.name === name);

export function recognizeHost(files: readonly Outline[]): Host | undefined {
  const found = hosts.find((host) => files.some((file) => host.recognizes(file)));
  // These two have no vertex stage. With one of three's, the code was carried over into a material.
  const isCarriedOver = (file: Outline): boolean =>
    three.stages(file, undefined)[0] === 'vertex' && three.recognizes(file);
  return (found === shadertoy || found === transition) && files.some(isCarriedOver) ? three : found;
}

/** What a `#pragma dialect` in one of a program's files says, or else the caller. */
export function statedDialect(files: readonly Outline[], option: DialectName = 'auto'): DialectName {
  if (!names.includes(option)) throw new TypeError(`The dialect is one of ${names.join(', ')}, not "${option}".`);
  const stated = files.flatMap(({ dialect }) => dialect ?? []);
  for (const word of stated) {
    if (!names.includes(word.text)) {
      const notes = [...suggest(word.text, names), `the dialects are ${names.join(', ')}`];
      fail('dialect/unknown', `'${word.text}' is not a dialect`, word, notes);
    }
    if (word.text !== stated[0].text)
      fail('dialect/unknown', `another file of this program is in the dialect '${stated[0].text}'`, word);
  }
  return (stated[0]?.text as DialectName | undefined) ?? option;
}
