import isf from './samples/isf.fs?raw';
import libretro from './samples/libretro.fs?raw';
import plain from './samples/plain.fs?raw';
import shadertoy from './samples/shadertoy.fs?raw';
import three from './samples/three.fs?raw';
import threeVertex from './samples/three.vs?raw';
import transition from './samples/transition.fs?raw';

/** One for each dialect, by its name. */
export const samples = {
  shadertoy: { title: 'Shadertoy', fragment: shadertoy, vertex: '' },
  three: { title: 'three.js', fragment: three, vertex: threeVertex },
  transition: { title: 'gl-transitions', fragment: transition, vertex: '' },
  isf: { title: 'ISF', fragment: isf, vertex: '' },
  libretro: { title: 'libretro', fragment: libretro, vertex: '' },
  plain: { title: 'plain GLSL', fragment: plain, vertex: '' },
};
