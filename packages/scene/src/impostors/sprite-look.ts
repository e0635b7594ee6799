import type { CompiledProgram } from '@biprism/device';
import { Texture } from '../index.js';
import type { CardLook, ImpostorOptions } from './card-mesh.js';
import { checkNumber } from './checks.js';

/** What `Billboards` and `Particles` take. Here `blend` is `alpha` by default, unless there is an `alphaCutoff`. */
export interface SpriteOptions extends ImpostorOptions {
  /** A picture, or a sheet of frames, that multiplies colour and opacity. Default: a spot that fades to its rim. */
  readonly map?: Texture;
  /** The sheet's grid, read like text from the image's top-left. Default 1 each. */
  readonly columns?: number;
  readonly rows?: number;
  /** How many of its cells are frames. Default: all. */
  readonly frames?: number;
  /** Frames a second, in a loop. Default 0: a billboard keeps its frame, and a particle plays the sheet once in its life. */
  readonly frameRate?: number;
  /** Pixels of lower opacity are discarded. Default 0. */
  readonly alphaCutoff?: number;
  /** Turns only about the node's y axis, as a tree should. Default `false`. */
  readonly upright?: boolean;
}

const ownOptions = ['map', 'columns', 'rows', 'frames', 'frameRate', 'alphaCutoff', 'upright'];
let unused: Texture | undefined;

/** @internal */
export function spriteLook(subject: string, program: CompiledProgram, options: SpriteOptions): CardLook {
  const { map, columns = 1, rows = 1, frames = columns * rows, frameRate = 0, alphaCutoff = 0, upright } = options;
  const side = { min: 1, max: 1024, whole: true };
  const grid = [
    checkNumber(subject, 'columns', columns, side),
    checkNumber(subject, 'rows', rows, side),
    checkNumber(subject, 'frames', frames, { ...side, max: columns * rows }),
  ];
  const values = {
    map: map ?? (unused ??= new Texture({ width: 1, height: 1, data: new Uint8Array(4) })),
    spot: !map,
    grid,
    frameRate: checkNumber(subject, 'frameRate', frameRate, { min: 0 }),
    alphaCutoff: checkNumber(subject, 'alphaCutoff', alphaCutoff, { min: 0, max: 1 }),
    upright: !!upright,
    blend: alphaCutoff === 0 && 'alpha',
  };
  return { program, ownOptions, values };
}
