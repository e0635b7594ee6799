import type { LevelFade } from '../graph/extension.js';
import { floats } from './instance-code.js';
import type { Instancing } from './instance-program.js';

// The record's fade is the coarser level's share; for the finer it is that plus a whole number, and for a mesh that is
// not fading it is at most 0. This runs after the user's code, whose derivatives so stay defined.
const dithering: Instancing = {
  key: 'dither',
  edit(code) {
    const [number, pixel] = code.wgsl ? ['let', 'bp_position.xy'] : ['float', 'gl_FragCoord.xy'];
    // Steps of the plastic number's powers spread any share evenly.
    const noise = `fract(dot(floor(${pixel}),vec2(0.7548777,0.5698403)))`;
    return `${number} bp_fade=${code.unpack(floats(1, 1), 15)};if(bp_fade>0.0&&((${noise}<fract(bp_fade))==(bp_fade>1.0))){discard;}`;
  },
};

/**
 * A level's `fade` that gives each pixel to one of two levels. It adds a `discard` to the level's program.
 *
 * @example
 * const levels = ({ material }: Mesh) => [0, 1].map((lod) => ({ material, lod, fade: dither }));
 */
export const dither: LevelFade = dithering;
