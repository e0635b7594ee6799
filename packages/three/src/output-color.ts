// WebGLRenderer puts a shader's colour on the canvas as it is. WebGPURenderer draws linear light, and then divides the
// whole frame by its alpha, encodes it and multiplies again. This code undoes that beforehand.
import { NoBlending, NormalBlending } from 'three/webgpu';
import { frameFields } from './frame-block.js';
import type { GlslMaterial } from './glsl-material.js';

export type Language = 'wgsl' | 'glsl';

/** A function of one argument, `bp_given`. The rest of the code here is valid in both languages. */
function define(language: Language, name: string, type: string, body: string): string {
  const head = language === 'wgsl' ? `fn ${name}(bp_given: ${type}f) -> ${type}f` : `${type} ${name}(${type} bp_given)`;
  return `${head} { ${body} }\n`;
}

export function transferFunctions(language: Language): string {
  const curve = (name: string, knee: number, low: string, high: string): string =>
    define(
      language,
      name,
      'vec3',
      `return mix(${low}, ${high.replace('$', `max(bp_given, vec3(${knee}))`)}, step(vec3(${knee}), bp_given));`,
    );
  return (
    curve('bp_encode', 0.0031308, 'bp_given * 12.92', 'pow($, vec3(1.0 / 2.4)) * 1.055 - 0.055') +
    curve('bp_decode', 0.04045, 'bp_given / 12.92', 'pow(($ + 0.055) / 1.055, vec3(2.4))')
  );
}

/**
 * `bp_output`, which takes the shader's colour.
 *
 * @param isLinear The shader's own encoding has been left out.
 * @param isToneMapped It has left tone mapping to the renderer, so its colour may exceed 1.
 */
export function outputFunction(
  language: Language,
  material: GlslMaterial,
  isLinear: boolean,
  isToneMapped: boolean,
): string {
  const { blending, transparent, premultipliedAlpha, alphaToCoverage } = material;
  const replaces = (blending === NoBlending || (blending === NormalBlending && !transparent)) && !alphaToCoverage;
  const declare = (type: string, name: string, value: string): string =>
    `${language === 'wgsl' ? 'let' : type} ${name} = ${value};`;
  const shown = isLinear ? 'bp_encode(bp_given.rgb)' : 'bp_given.rgb';
  // A canvas keeps the colour of a pixel whose alpha is 0, and a division cannot.
  const least = replaces ? '1.0 / 1024.0' : 'max(max(bp_color.r, bp_color.g), max(bp_color.b, 1e-4))';
  const divides = replaces || premultipliedAlpha;
  const isAsWanted = !isLinear ? '' : divides ? ' || bp_given.a >= 1.0' : ' || true';
  const body = [
    `if (!${frameFields.isEncodedLater}${isAsWanted}) { return bp_given; }`,
    declare('vec3', 'bp_color', isToneMapped ? shown : `clamp(${shown}, vec3(0.0), vec3(1.0))`),
    declare('float', 'bp_alpha', divides ? `min(max(bp_given.a, ${least}), 1.0)` : '1.0'),
    `return vec4(bp_decode(bp_color / bp_alpha) * bp_alpha, ${replaces ? 'bp_alpha' : 'clamp(bp_given.a, 0.0, 1.0)'});`,
  ];
  return define(language, 'bp_output', 'vec4', body.join(' '));
}
