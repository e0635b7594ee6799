// A ShaderMaterial's stages. The chunks come from the user's own three.js, so they are those of its version.
import type { Files } from '../source/files.js';
import { fail } from '../source/report.js';
import { SourceText, startOf, type Span } from '../source/source-text.js';
import { chunksOf, directivesOf, findToken, uniforms, type Host } from './host.js';
import { describeThree, withThreeVariants } from './three-switches.js';

const shared = `precision highp float;
${uniforms('mat4', 'viewMatrix')}${uniforms('vec3', 'cameraPosition')}${uniforms('bool', 'isOrthographic')}`;

const attributeIf = (macro: string, declaration: string): string => `#ifdef ${macro}\nin ${declaration};\n#endif\n`;

const vertex = [
  shared + uniforms('mat4', 'modelMatrix modelViewMatrix projectionMatrix') + uniforms('mat3', 'normalMatrix'),
  'in vec3 position;\nin vec3 normal;\nin vec2 uv;\n',
  ...[1, 2, 3].map((set) => attributeIf(`USE_UV${set}`, `vec2 uv${set}`)),
  attributeIf('USE_TANGENT', 'vec4 tangent'),
  // A material turns these on by its options, which a file does not show.
  '#ifdef USE_COLOR_ALPHA\nin vec4 color;\n#else\nin vec3 color;\n#endif\n',
  'in mat4 instanceMatrix;\nin vec3 instanceColor;\n',
  attributeIf('USE_SKINNING', 'vec4 skinIndex'),
  attributeIf('USE_SKINNING', 'vec4 skinWeight'),
  `#ifdef USE_INSTANCING_MORPH\n${uniforms('sampler2D', 'morphTexture')}#endif\n`,
].join('');

const fragment = `${shared}layout(location = 0) out vec4 pc_fragColor;
float luminance(const in vec3 rgb) { return dot(rgb, vec3(0.2126, 0.7152, 0.0722)); }
`;

/** `TONE_MAPPING_CURVE` and `OUTPUT_TRANSFER` name functions of the chunks, and stand for the renderer's settings. */
const fragmentChunks = `#ifdef TONE_MAPPING
#include <tonemapping_pars_fragment>
vec3 toneMapping(vec3 color) { return TONE_MAPPING_CURVE(color); }
#endif
#include <colorspace_pars_fragment>
uniform bool isLinearOutput;
vec4 linearToOutputTexel(vec4 value) { return isLinearOutput ? value : OUTPUT_TRANSFER(value); }
`;

const counts =
  `SUN_LIGHTS DIR_LIGHTS SPOT_LIGHTS SPOT_LIGHT_MAPS SPOT_LIGHT_COORDS RECT_AREA_LIGHTS POINT_LIGHTS HEMI_LIGHTS
  SUN_LIGHT_SHADOWS DIR_LIGHT_SHADOWS SPOT_LIGHT_SHADOWS SPOT_LIGHT_SHADOWS_WITH_MAPS POINT_LIGHT_SHADOWS LIGHT_PROBE_GRIDS
  CLIPPING_PLANES`.split(/\s+/);

const macros = {
  ...Object.fromEntries(counts.map((count) => [`NUM_${count}`, 0])),
  ...{ UNION_CLIPPING_PLANES: 0, UNROLLED_LOOP_INDEX: 'i', HIGH_PRECISION: '' },
  ...{ TONE_MAPPING_CURVE: 'LinearToneMapping', OUTPUT_TRANSFER: 'sRGBTransferOETF' },
  ...{ texture2D: 'texture', textureCube: 'texture', texture2DProj: 'textureProj' },
  ...{ texture2DLodEXT: 'textureLod', textureCubeLodEXT: 'textureLod', texture2DProjLodEXT: 'textureProjLod' },
  ...{ texture2DGradEXT: 'textureGrad', textureCubeGradEXT: 'textureGrad', texture2DProjGradEXT: 'textureProjGrad' },
};

/** A chunk is a JavaScript module that exports one template. The rest is blanked, so that lines keep their numbers. */
function findChunk(name: string, at: Span, files: Files): SourceText | undefined {
  const module = files.find(`three/src/renderers/shaders/ShaderChunk/${name}.glsl.js`, at);
  if (!module) return undefined;
  const { path, text } = module;
  const [start, end] = [text.indexOf('`') + 1, text.lastIndexOf('`')];
  return new SourceText(path, text.slice(0, start).replace(/./g, ' ') + text.slice(start, end), at);
}

const implicitNames =
  /^((model|view|modelView|projection|normal|instance)Matrix|cameraPosition|isOrthographic|pc_fragColor|linearToOutputTexel|luminance)$/;

export const three: Host = {
  name: 'three',
  recognizes(file) {
    const lines = directivesOf(file);
    // three.js writes the version itself, and refuses a file that has one.
    if (lines.some((line) => line.startsWith('version'))) return false;
    if (lines.some((line) => /^include <\w+>$/.test(line))) return true;
    const code = chunksOf(file).flatMap(({ tokens }) => tokens);
    const declared = code.filter((_, index) => /^(vec\d|mat\d|float|bool)$/.test(code[index - 1]?.text));
    const implicit = findToken(file, /^gl_Position$/) ? [implicitNames, /^(position|normal|uv)$/] : [implicitNames];
    return code.some(
      ({ text }) => implicit.some((names) => names.test(text)) && !declared.some((name) => name.text === text),
    );
  },
  stages: (file, named) => [named ?? (findToken(file, /^(gl_Position|project_vertex)$/) ? 'vertex' : 'fragment')],
  describe: describeThree,
  withVariants: withThreeVariants,

  frame(file, stage, files) {
    const start = startOf(file.source);
    const isInstalled = !!findChunk('colorspace_pars_fragment', start, files);
    const isVertex = stage === 'vertex';
    return {
      version: { version: 300, es: true },
      macros: isVertex
        ? { ...macros, attribute: 'in', varying: 'out' }
        : { ...macros, varying: 'in', gl_FragColor: 'pc_fragColor', gl_FragDepthEXT: 'gl_FragDepth' },
      defaults: new Map([['isLinearOutput', [0]]]),
      declarations: isVertex ? vertex : fragment + (isInstalled ? fragmentChunks : ''),
      findInclude(name, at) {
        if (!/^\w+$/.test(name)) return undefined;
        // A chunk that the app adds to ShaderChunk is a file of its own.
        const found = findChunk(name, start, files) ?? files.find(name, at, ['.glsl']);
        const fix = isInstalled ? `correct its name, or put '${name}.glsl' in an include directory` : 'install three';
        if (!found) fail('file/not-found', `cannot find the three.js chunk '${name}'`, at, [fix]);
        return new SourceText(found.path, found.text, at);
      },
    };
  },
};
