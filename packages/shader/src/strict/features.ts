// Which versions have each part of the language, apart from single words, which are in names.ts.
import type { Availability } from './stated-version.js';

const shader4 = ['EXT_gpu_shader4'];
const shader5 = ['ARB_gpu_shader5'];
const pack420 = ['ARB_shading_language_420pack'];
const geometry = ['EXT_geometry_shader', 'OES_geometry_shader'];

export const features = {
  geometryStage: { desktop: 150, es: 320, esExtensions: geometry },
  computeStage: { desktop: 430, extensions: ['ARB_compute_shader'], es: 310 },

  tokenPasting: { desktop: 130 },
  lineContinuation: { desktop: 420, extensions: pack420, es: 300, instead: 'join the lines' },
  floatSuffix: { desktop: 120, es: 300, instead: "leave out the 'f'" },
  integers: { desktop: 130, extensions: shader4, es: 300 },
  initializerList: { desktop: 420, extensions: pack420, instead: 'call a constructor' },
  attributes: { extensions: ['EXT_control_flow_attributes'], esExtensions: ['EXT_control_flow_attributes'] },
  emptyDeclaration: { desktop: 460, instead: 'remove it' },

  stageInOut: { desktop: 130, es: 300, instead: "write 'attribute' or 'varying'" },
  varyingOut: { extensions: shader4, instead: "leave out 'varying'" },
  interpolatedVarying: { extensions: shader4, instead: "write 'in' or 'out'" },
  anyQualifierOrder: {
    desktop: 420,
    extensions: pack420,
    es: 310,
    instead: 'keep to the order layout, invariant, interpolation, centroid, storage, precision',
  },
  severalLayouts: { desktop: 420, extensions: pack420, es: 310, instead: 'merge them into one' },
  layoutExpression: { desktop: 440, extensions: ['ARB_enhanced_layouts'], instead: 'write a number' },
  outerLocation: {
    desktop: 330,
    extensions: ['ARB_explicit_attrib_location', 'ARB_separate_shader_objects'],
    es: 300,
  },
  varyingLocation: {
    desktop: 410,
    extensions: ['ARB_separate_shader_objects'],
    es: 310,
    esExtensions: ['EXT_separate_shader_objects'],
    instead: 'leave it out, so that the stages match by name',
  },
  uniformLocation: { desktop: 430, extensions: ['ARB_explicit_uniform_location'], es: 310, instead: 'leave it out' },
  blockLocation: { desktop: 440, extensions: ['ARB_enhanced_layouts', 'ARB_separate_shader_objects'], es: 310 },

  uniformBlock: { desktop: 140, extensions: ['ARB_uniform_buffer_object'], es: 300 },
  stageBlock: { desktop: 150, es: 320, esExtensions: ['EXT_shader_io_blocks', 'OES_shader_io_blocks', ...geometry] },
  structVarying: { desktop: 150, es: 300, instead: 'pass its members one by one' },
  nestedVarying: { desktop: 150, instead: 'pass its parts one by one' },
  arrayAttribute: { desktop: 150, instead: 'declare an input for each element' },
  uniformInitializer: { desktop: 120, instead: 'set it from the app' },
  variableGlobalInitializer: { desktop: 110, instead: "assign it in 'main'" },
  variableConstant: { desktop: 420, extensions: pack420, instead: "leave out 'const'" },
  builtinInConstant: { desktop: 120, es: 100, instead: "leave out 'const'" },
  repeatedPrototype: { desktop: 110, es: 300, instead: 'remove it' },

  arrayValues: { desktop: 120, es: 300, instead: 'work element by element' },
  arrayType: { desktop: 120, es: 100, instead: 'put the size after the name' },
  arrayLength: { desktop: 120, es: 300, instead: 'write the size' },
  vectorLength: {
    desktop: 420,
    extensions: pack420,
    es: 310,
    instead: "write the size ('length(v)' is the magnitude)",
  },
  arrayOutParameter: { desktop: 120, es: 100 },
  matrixFromMatrix: { desktop: 120, es: 100, instead: 'build it from columns' },
  scalarSwizzle: { desktop: 420, extensions: pack420, instead: 'call a constructor' },
  opaqueIndex: {
    desktop: 400,
    extensions: shader5,
    es: 320,
    esExtensions: ['EXT_gpu_shader5'],
    instead: 'choose among constant indices',
  },
  outputIndex: { desktop: 110, instead: 'choose among constant indices' },
  drawBuffers: { desktop: 110, esExtensions: ['EXT_draw_buffers'] },

  toFloat: { desktop: 120 },
  toUint: { desktop: 400, extensions: shader5 },
  convertedResult: { desktop: 420, extensions: pack420 },
  rankedOverloads: { desktop: 400, extensions: shader5, instead: 'convert the arguments yourself' },
  integerOverloads: { desktop: 130, extensions: shader4, es: 300, instead: 'convert to float and back' },
  selectingMix: { desktop: 130, es: 300 },
  integerMix: { desktop: 450, es: 310 },
  fragmentLod: { desktop: 130, extensions: ['ARB_shader_texture_lod', ...shader4] },
  laterGather: { desktop: 400, extensions: shader5, es: 310 },
} as const satisfies Record<string, Availability>;
