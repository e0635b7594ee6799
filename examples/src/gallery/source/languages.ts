import { javascript } from '@codemirror/lang-javascript';
import { HighlightStyle, StreamLanguage, syntaxHighlighting, type StringStream } from '@codemirror/language';
import { clike } from '@codemirror/legacy-modes/mode/clike';
import { tags } from '@lezer/highlight';

const words = (list: string): Record<string, true> => Object.fromEntries(list.split(/\s+/).map((word) => [word, true]));

/** Every way to join one part from each list. */
const joined = (...lists: string[]): string =>
  lists
    .map((list) => list.split(','))
    .reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => start + end)))
    .join(' ');

/** Marks the word after a `#` or `@`. */
const directive = (stream: StringStream): string => {
  stream.match(/^\s*\w+/);
  return 'meta';
};

const common = 'break case const continue default discard else for if return struct switch while';
const matrices = joined('mat', '2,3,4', 'x2,x3,x4');

const glsl = clike({
  name: 'glsl',
  keywords: words(`${common} attribute buffer centroid do flat highp in inout invariant layout lowp mediump
    noperspective out precision readonly shared smooth uniform varying writeonly`),
  types: words(`void bool int uint float mat2 mat3 mat4 ${matrices} ${joined(',b,i,u', 'vec', '2,3,4')}
    ${joined(',i,u', 'sampler', '1D,2D,3D,Cube,1DArray,2DArray', ',Shadow')}`),
  blockKeywords: words('do else for if struct switch while'),
  atoms: words('true false'),
  hooks: { '#': directive },
  isReservedIdentifier: (name) => name.startsWith('gl_'),
});

const wgsl = clike({
  name: 'wgsl',
  keywords: words(`${common} alias continuing diagnostic enable fn let loop override var`),
  types: words(`bool f32 i32 u32 array atomic ptr sampler sampler_comparison vec2 vec3 vec4 ${matrices}
    ${joined('texture_', ',depth_', '2d,2d_array,3d,cube')}`),
  atoms: words('true false'),
  hooks: { '@': directive },
});

export const languages = {
  typescript: javascript({ typescript: true }),
  glsl: StreamLanguage.define(glsl),
  wgsl: StreamLanguage.define(wgsl),
};

/** Classes rather than colours, which the style sheet gives for light and dark. */
export const highlighting = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: 'token-keyword' },
    { tag: [tags.typeName, tags.className], class: 'token-type' },
    { tag: [tags.number, tags.atom, tags.bool], class: 'token-number' },
    { tag: [tags.string, tags.regexp], class: 'token-string' },
    { tag: tags.comment, class: 'token-comment' },
    { tag: [tags.meta, tags.standard(tags.variableName)], class: 'token-special' },
    { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], class: 'token-special' },
  ]),
);
