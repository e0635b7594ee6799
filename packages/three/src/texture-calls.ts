// Stands a function in for each WGSL call on a texture that WebGPU holds otherwise than WebGL would.
import type { SamplerInfo } from '@biprism/device';
import type { TextureKind } from './texture-bindings.js';

export function textureType({ type }: SamplerInfo, { isDepth, isMultisampled }: TextureKind, compiled: string): string {
  if (isMultisampled)
    return isDepth || compiled.includes('depth') ? 'texture_depth_multisampled_2d' : 'texture_multisampled_2d<f32>';
  return isDepth ? `texture_depth_${type === 'array' ? '2d_array' : type}` : compiled;
}

/**
 * The parameters and body of the stand-in, or nothing where there can be none.
 *
 * @param form The call's name, its type, and those of its arguments, with `*` for the texture.
 */
export function textureCall(
  [name, returns, ...types]: readonly string[],
  { type }: SamplerInfo,
  { isFlipped, isDepth, isMultisampled, isDecoded }: TextureKind,
  declared: string,
): string | undefined {
  const list = types.map((_, index) => `bp_${index}`);
  const head = `(${types.map((one, index) => `${list[index]}: ${one === '*' ? declared : one}`).join(', ')}) -> ${returns}`;
  const [texture] = list;
  const rest = type === '3d' || type === 'cube' ? ', bp_place.z' : '';
  let first = '';
  let call;

  if (name === 'textureDimensions') call = `${name}(${isMultisampled ? texture : list})`;
  else if (name.startsWith('textureNum')) call = isMultisampled ? '1u' : `${name}(${list})`;
  else if (name === 'textureLoad') {
    const size = `textureDimensions(${isMultisampled ? texture : [texture, list.at(-1)]})`;
    first = `let bp_place = ${list[1]};`;
    if (isFlipped) list[1] = `${types[1]}(bp_place.x, i32(${size}.y) - 1 - bp_place.y${rest})`;
    call = `${name}(${list})`;
  } else if (name.startsWith('textureSample') && !(isMultisampled && name.includes('Compare'))) {
    // An offset must be a constant, so it goes into the coordinate.
    const level = name === 'textureSampleLevel' && !isMultisampled ? `, i32(${list[type === 'array' ? 4 : 3]})` : '';
    const size = `${types[2]}(textureDimensions(${texture}${level}))`;
    const shift = /^vec\di$/.test(types.at(-1)!) ? ` + ${types[2]}(${list.pop()}) / ${size}` : '';
    first = `let bp_place = ${list[2]}${shift};`;
    const turned = type === 'cube' ? '-bp_place.x, bp_place.y' : 'bp_place.x, 1.0 - bp_place.y';
    list[2] = isFlipped ? `${types[2]}(${turned}${rest})` : 'bp_place';
    if (isMultisampled)
      call = `textureLoad(${texture}, vec2i(clamp(${list[2]} * ${size}, vec2f(0), ${size} - 1.0)), 0)`;
    else call = isDepth ? `textureSampleLevel(${list.slice(0, type === 'array' ? 4 : 3)}, 0)` : `${name}(${list})`;
  } else return undefined;

  if (returns === 'vec4f' && isDepth) call = `vec4f(${call}, 0.0, 0.0, 1.0)`;
  if (returns === 'vec4f' && isDecoded)
    [first, call] = [`${first} let bp_texel = ${call};`, 'vec4f(bp_encode(bp_texel.rgb), bp_texel.a)'];
  return `${head} { ${first} return ${call}; }\n`;
}
