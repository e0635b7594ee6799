// The declarations of images, and the calls that take them. A 1D image is a 2D one that is one texel high.
import { fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { builtin, construct, converted, literal, swizzle } from '../tree/build.js';
import { axesOf, noOverload } from '../tree/builtin-functions.js';
import {
  baseType,
  contains,
  isImage,
  numeric,
  sameType,
  voidType,
  type SamplerType,
  type Type,
} from '../tree/data-types.js';
import { isImageFormat, textureFormatOf } from '../tree/image-formats.js';
import { converts } from '../tree/infer.js';
import type { Expression, Qualifiers } from '../tree/tree.js';
import type { Parser } from './parser-state.js';

const memoryWords = ['readonly', 'writeonly', 'coherent', 'volatile', 'restrict'];

/** Moves what a uniform's or a parameter's qualifiers say of an image into its type. */
export function withImageQualifiers(parser: Parser, type: Type, given: Qualifiers, at: Span): [Type, Qualifiers] {
  if (!contains(type, isImage)) return [type, given];
  if (parser.stage !== 'compute') {
    const notes = ['WebGL2 has none; read a sampler with texelFetch, and write to an output'];
    fail('unsupported/feature', 'only a compute stage can have images', at, notes);
  }
  const base = baseType(type);
  if (base.kind !== 'sampler') fail('unsupported/feature', 'an image cannot be in a struct or an array of arrays', at);
  const [format, place] = [...given.layout].find(([name]) => isImageFormat(name)) ?? [];
  if (format && place) {
    const name =
      textureFormatOf(format) ??
      fail('unsupported/feature', `no texture has the format '${format}'`, place.at, ['use rgba8, rgba16f or rgba32f']);
    if ((name.endsWith('uint') ? 'uint' : name.endsWith('sint') ? 'int' : 'float') !== base.sample)
      fail('glsl/qualifier', `the format '${format}' does not apply to ${base.name}`, place.at);
  } else if (given.words.has('uniform')) {
    fail('glsl/qualifier', 'an image needs a format', at, ["state its texture's, as in 'layout(rgba8)'"]);
  }
  const own: SamplerType = { ...base, image: { format, memory: memoryWords.filter((word) => given.words.has(word)) } };
  const words = new Map([...given.words].filter(([word]) => !memoryWords.includes(word)));
  const layout = new Map([...given.layout].filter(([name]) => name !== format));
  return [type.kind === 'array' ? { ...type, element: own } : own, { words, layout }];
}

/** Refuses a load or a store that the image's qualifiers forbid. */
export function checkImageAccess(name: string, { image }: SamplerType, at: Span): void {
  const word = name === 'imageStore' ? 'readonly' : name === 'imageLoad' ? 'writeonly' : '';
  if (image?.memory.includes(word)) fail('glsl/qualifier', `this image is ${word}, so '${name}' cannot take it`, at);
}

/** `imageLoad`, `imageStore` or `imageSize`, with its arguments converted. */
export function imageCall(parser: Parser, at: Span, name: string, operands: readonly Expression[]): Expression {
  const refuse = (): never => fail('glsl/no-overload', noOverload(name, operands), at);
  const [image, ...rest] = operands;
  const type = image?.type?.kind === 'sampler' && image.type.image ? image.type : refuse();
  checkImageAccess(name, type, at);
  const flat = type.dimension === '1D';
  const rows = axesOf(type) + Number(type.arrayed);
  const [whole, texel] = [numeric('int', rows + Number(flat)), numeric(type.sample as 'float', 4)];
  const wanted = [numeric('int', rows), texel].slice(0, ['imageSize', 'imageLoad', 'imageStore'].indexOf(name));
  const fits = parser.dialect.es ? sameType : converts;
  if (rest.length !== wanted.length || rest.some((one, index) => one.type && !fits(one.type, wanted[index]))) refuse();
  const given = rest.map((one, index) => converted(one, wanted[index]));
  if (name === 'imageSize') {
    const size = builtin(at, name, whole, [image]);
    return flat ? swizzle(size, type.arrayed ? 'xz' : 'x') : size;
  }
  if (flat) given[0] = swizzle(construct(whole, given[0], literal(at, 'int', 0)), type.arrayed ? 'xzy' : 'xy');
  return builtin(at, name, name === 'imageLoad' ? texel : voidType, [image, ...given]);
}
