// The Interactive Shader Format, versions 1 and 2.
import type { Stage } from '../contract/types.js';
import type { Outline } from '../preprocess/outline.js';
import type { Files } from '../source/files.js';
import { startOf, type SourceText } from '../source/source-text.js';
import { findToken, uniforms, type Host, type HostFrame } from './host.js';
import { headerPattern, readHeader, type IsfHeader } from './isf-header.js';

const shared = `${uniforms('int', 'PASSINDEX FRAMEINDEX')}${uniforms('float', 'TIME TIMEDELTA')}\
${uniforms('vec2', 'RENDERSIZE')}${uniforms('vec4', 'DATE')}varying vec2 isf_FragNormCoord;
vec2 IMG_SIZE(sampler2D image) { return vec2(textureSize(image, 0)); }
vec4 IMG_NORM_PIXEL(sampler2D image, vec2 place) { return texture2D(image, place); }
vec4 IMG_PIXEL(sampler2D image, vec2 place) { return texture2D(image, place / IMG_SIZE(image)); }
vec4 IMG_THIS_NORM_PIXEL(sampler2D image) { return texture2D(image, isf_FragNormCoord); }
vec4 IMG_THIS_PIXEL(sampler2D image) { return texture2D(image, isf_FragNormCoord); }
`;

/** One triangle over the whole target. */
const vertexInit = `void isf_vertShaderInit() {
  isf_FragNormCoord = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
  gl_Position = vec4(2.0 * isf_FragNormCoord - 1.0, 0.0, 1.0);
}`;

const callsVertexInit = (file: Outline): boolean => !!findToken(file, /^(isf|vv)_vertShaderInit$/);

/** A vertex file goes by the header of the fragment file beside it. */
function headerSource({ source }: Outline, files: Files): SourceText {
  if (headerPattern.test(source.text)) return source;
  const stem = source.path.replace(/\.\w+$/, '');
  for (const extension of ['fs', 'FS', 'frag', 'fsh']) {
    const sibling = files.open(`${stem}.${extension}`, startOf(source));
    if (sibling) return sibling;
  }
  return source;
}

function frameOf({ inputs, ...info }: IsfHeader, stage: Stage): HostFrame {
  const images = inputs.filter(({ type }) => type === 'sampler2D');
  const sizes = images.flatMap(({ name }) => [
    [`_${name}_imgSize`, `IMG_SIZE(${name})`],
    [`_${name}_imgRect`, `vec4(0.0, 0.0, IMG_SIZE(${name}))`],
    [`_${name}_flip`, 'false'],
  ]);
  return {
    macros: {
      ...Object.fromEntries(sizes),
      vv_FragNormCoord: 'isf_FragNormCoord',
      vv_vertShaderInit: 'isf_vertShaderInit',
    },
    declarations:
      shared + (stage === 'vertex' ? vertexInit : '') + inputs.map(({ type, name }) => uniforms(type, name)).join(''),
    defaults: new Map(inputs.flatMap(({ name, value }) => (value ? [[name, value]] : []))),
    info,
  };
}

export const isf: Host = {
  name: 'isf',
  recognizes: (file) =>
    callsVertexInit(file) ||
    /"(ISFVSN|INPUTS|PASSES|CATEGORIES|DESCRIPTION|CREDIT)"/.test(headerPattern.exec(file.source.text)?.[1] ?? ''),
  stages: (file, named) => [callsVertexInit(file) || named === 'vertex' ? 'vertex' : 'fragment'],

  frame(file, stage, files) {
    const header = readHeader(headerSource(file, files));
    const vertex = {
      code: 'void main() { isf_vertShaderInit(); }',
      frame: frameOf({ ...header, inputs: [] }, 'vertex'),
    };
    return { ...frameOf(header, stage), vertex };
  },
};
