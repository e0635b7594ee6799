import type { FragmentEdit } from '../batching/instance-program.js';

/**
 * Shares the pixels between two levels. The record's fade is the coarser level's share; for the finer it is that plus
 * a whole number, and for a mesh that is not fading it is at most 0.
 */
export const dither: FragmentEdit = (code, wgsl) => {
  const [number, fade, pixel] = wgsl
    ? ['let', 'bitcast<f32>(bp_slot3.w)', 'position.xy']
    : ['float', 'uintBitsToFloat(bp_slot3.w)', 'gl_FragCoord.xy'];
  // Steps of the plastic number's powers spread any share evenly.
  const noise = `fract(dot(floor(${pixel}),vec2(0.7548777,0.5698403)))`;
  const test = `${number} bp_fade=${fade};if(bp_fade>0.0&&((${noise}<fract(bp_fade))==(bp_fade>1.0))){discard;}`;
  // After the user's code, so that its derivatives stay defined.
  const edited = code.replaceAll('bp_run();', `$&${test}`);
  if (!wgsl || code.includes('@builtin(position)')) return edited;
  return edited.replace(/fn (main|bp_withoutDepth)\(/g, '$&@builtin(position) position:vec4f,');
};
