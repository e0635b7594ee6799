// Which versions have each keyword, type, layout, built-in variable and built-in function. The first row that matches
// counts, and a name with no row is in every version.
import { features } from './features.js';
import type { Availability } from './stated-version.js';

type Table = (name: string) => Availability | undefined;

/** Each row starts with patterns for whole names, between spaces. */
function table(rows: readonly (readonly [string, Availability])[]): Table {
  let patterns: RegExp[] | undefined;
  return (name) => {
    patterns ??= rows.map(([names]) => new RegExp(`^(${names.split(/\s+/).join('|')})$`));
    return rows[patterns.findIndex((pattern) => pattern.test(name))]?.[1];
  };
}

const shader4 = ['EXT_gpu_shader4'];
const shader5 = ['ARB_gpu_shader5'];
const packing = 'ARB_shading_language_packing';
const storage: Availability = { desktop: 430, extensions: ['ARB_shader_storage_buffer_object'], es: 310 };
const images: Availability = { desktop: 420, extensions: ['ARB_shader_image_load_store'], es: 310 };
const subroutines: Availability = { desktop: 400, extensions: ['ARB_shader_subroutine'] };
const instancedGeometry: Availability = { ...features.geometryStage, desktop: 400, extensions: shader5 };
const shader5Only: Availability = { desktop: 400, extensions: shader5, es: 320, esExtensions: ['EXT_gpu_shader5'] };
const vulkan: Availability = { desktop: 140, es: 310 };
const fixedFunction: Availability = { desktop: 110, removed: 140, instead: 'declare a variable of your own' };
const oldStyle: Availability = { desktop: 110, removed: 420, es: 100, esRemoved: 300 };
const newLookup = "call 'texture' or one of its kin";
const oldLookup: Availability = { desktop: 110, removed: 420, instead: newLookup };

export const keywordAvailability = table([
  ['attribute varying', { ...oldStyle, instead: "write 'in' or 'out'" }],
  ['invariant', { desktop: 120, es: 100 }],
  ['centroid', { desktop: 120, extensions: shader4, es: 300 }],
  ['mat[234]x[234]', { desktop: 120, es: 300 }],
  ['precision lowp mediump highp', { desktop: 130, es: 100, instead: "put it under '#ifdef GL_ES'" }],
  ['switch', { desktop: 130, es: 300, instead: "use 'if'" }],
  ['smooth uint', { desktop: 130, es: 300 }],
  ['flat uvec[234] samplerCubeShadow [iu]sampler(2D|3D|Cube|2DArray)', features.integers],
  ['noperspective [iu]sampler1D(Array)?', { desktop: 130, extensions: shader4 }],
  ['sampler1D(Shadow)?', { desktop: 110, instead: 'use a 2D texture that is one texel high' }],
  ['sampler3D', { desktop: 110, es: 300, esExtensions: ['OES_texture_3D'] }],
  ['sampler2DShadow', { desktop: 110, es: 300 }],
  ['sampler1DArray(Shadow)?', { desktop: 130, extensions: ['EXT_texture_array', ...shader4] }],
  ['sampler2DArray(Shadow)?', { desktop: 130, extensions: ['EXT_texture_array', ...shader4], es: 300 }],
  ['sampler2DRect(Shadow)?', { desktop: 140, extensions: ['ARB_texture_rectangle'] }],
  ['[iu]sampler2DRect', { desktop: 140, extensions: shader4 }],
  ['precise', shader5Only],
  ['subroutine', subroutines],
  ['[iu]?image(1D(Array)?|2DRect)', { ...images, es: undefined }],
  ['[iu]?image([23]D|Cube)(Array)?', images],
  [
    'coherent volatile restrict readonly writeonly',
    { ...images, extensions: ['ARB_shader_image_load_store', 'ARB_shader_storage_buffer_object'] },
  ],
  ['buffer', storage],
  ['shared', features.computeStage],
  ['sampler samplerShadow', vulkan],
]);

export const layoutAvailability = table([
  ['std140 shared packed row_major column_major', features.uniformBlock],
  ['origin_upper_left pixel_center_integer', { desktop: 150, extensions: ['ARB_fragment_coord_conventions'] }],
  ['index', { desktop: 330, extensions: ['ARB_explicit_attrib_location'] }],
  ['invocations', instancedGeometry],
  [
    'binding',
    {
      desktop: 420,
      extensions: ['ARB_shading_language_420pack', 'ARB_shader_storage_buffer_object'],
      es: 310,
      instead: 'leave it out, as the app binds by name',
    },
  ],
  ['depth_(any|greater|less|unchanged)', { desktop: 420, extensions: ['ARB_conservative_depth'] }],
  ['early_fragment_tests', images],
  ['std430', storage],
  // Vulkan's GLSL ES has these two.
  ['offset align', { desktop: 440, extensions: ['ARB_enhanced_layouts'], es: 310 }],
  ['component', { desktop: 440, extensions: ['ARB_enhanced_layouts'] }],
  ['set push_constant constant_id', vulkan],
]);

export const variableAvailability = table([
  [
    `gl_(Vertex|Normal|MultiTexCoord[0-7]|FogCoord|FogFragCoord|TexCoord|ClipVertex) gl_(Front|Back)?(Secondary)?Color
     gl_(ModelView|Projection|ModelViewProjection|Texture|Normal)Matrix\\w* gl_NormalScale gl_ClipPlane
     gl_(Point|Fog)(Parameters)? gl_(Front|Back)?(Material|Light)\\w* gl_TextureEnvColor gl_(Eye|Object)Plane[STRQ]`,
    fixedFunction,
  ],
  ['gl_Max(Lights|ClipPlanes|TextureUnits|TextureCoords)', { ...fixedFunction, instead: 'write a number' }],
  ['gl_Frag(Color|Data)', { ...oldStyle, instead: "declare an 'out vec4' of your own" }],
  ['gl_FragDepth', { desktop: 110, es: 300, instead: "write 'gl_FragDepthEXT', with GL_EXT_frag_depth" }],
  ['gl_FragDepthEXT', { esExtensions: ['EXT_frag_depth'], esRemoved: 300, instead: "write 'gl_FragDepth'" }],
  ['gl_VertexID gl_M(in|ax)ProgramTexelOffset', features.integers],
  ['gl_ClipDistance gl_MaxClipDistances gl_MaxVaryingComponents', { desktop: 130 }],
  ['gl_InstanceID', { desktop: 140, extensions: ['ARB_draw_instanced', ...shader4], es: 300 }],
  ['gl_InstanceIDARB', { extensions: ['ARB_draw_instanced'], instead: "write 'gl_InstanceID'" }],
  ['gl_(Vertex|Instance)Index', vulkan],
  ['gl_PrimitiveID', { ...features.geometryStage, extensions: shader4 }],
  ['gl_InvocationID', instancedGeometry],
  ['gl_Base(Vertex|Instance) gl_DrawID', { desktop: 460 }],
  ['gl_(BaseVertex|BaseInstance|DrawID)ARB', { extensions: ['ARB_shader_draw_parameters'] }],
  ['gl_Max(Vertex|Fragment)UniformComponents gl_MaxVaryingFloats', { desktop: 110 }],
  ['gl_Max(Vertex|Fragment)UniformVectors', { desktop: 410, es: 100 }],
  ['gl_MaxVaryingVectors', { desktop: 410, es: 100, esRemoved: 300, instead: "write 'gl_MaxFragmentInputVectors'" }],
  ['gl_Max(VertexOutput|FragmentInput)Vectors', { es: 300 }],
  ['gl_Max(VertexOutput|FragmentInput)Components', { desktop: 150 }],
  ['gl_MaxGeometry\\w+', features.geometryStage],
]);

export const functionAvailability = table([
  ['ftransform', { ...fixedFunction, instead: 'multiply the position by a matrix of your own' }],
  ['noise[1-4]', { desktop: 110 }],
  ['dFd[xy] fwidth', { desktop: 110, es: 300, esExtensions: ['OES_standard_derivatives'] }],
  ['outerProduct transpose', { desktop: 120, es: 300 }],
  ['round', features.integers],
  ['a?(sin|cos|tan)h trunc roundEven modf isnan isinf', { desktop: 130, es: 300 }],
  ['inverse', { desktop: 140, es: 300 }],
  ['determinant', { desktop: 150, es: 300 }],
  [
    'floatBitsTo(Int|Uint) u?intBitsToFloat',
    { desktop: 330, extensions: ['ARB_shader_bit_encoding', ...shader5], es: 300 },
  ],
  ['fma textureGatherOffsets', shader5Only],
  [
    'frexp ldexp bitfield\\w+ bitCount find[LM]SB uaddCarry usubBorrow [ui]mulExtended',
    { desktop: 400, extensions: shader5, es: 310 },
  ],
  ['(un)?packUnorm2x16', { desktop: 400, extensions: [packing, ...shader5], es: 300 }],
  ['(un)?pack[SU]norm4x8', { desktop: 400, extensions: [packing, ...shader5], es: 310 }],
  ['(un)?pack(Snorm|Half)2x16', { desktop: 420, extensions: [packing], es: 300 }],
  ['(dFd[xy]|fwidth)(Fine|Coarse)', { desktop: 450, extensions: ['ARB_derivative_control'] }],
  ['imageSize', { desktop: 430, extensions: ['ARB_shader_image_size'], es: 310 }],
  ['image(Load|Store|Atomic\\w+) memoryBarrier', images],
  ['atomic\\w+', { ...storage, extensions: ['ARB_shader_storage_buffer_object', 'ARB_compute_shader'] }],
  ['barrier groupMemoryBarrier memoryBarrier\\w+', features.computeStage],
  ['EmitVertex EndPrimitive', features.geometryStage],
  ['EmitStreamVertex EndStreamPrimitive (un)?packDouble2x32 textureQueryLod', { desktop: 400 }],
  ['interpolateAt\\w+', { desktop: 400, extensions: shader5, es: 320 }],
  ['textureQueryLevels', { desktop: 430 }],
  ['textureSamples', { desktop: 450 }],
  ['subpassLoad', vulkan],
  ['nonuniformEXT', { extensions: ['EXT_nonuniform_qualifier'], esExtensions: ['EXT_nonuniform_qualifier'] }],

  [
    'texture(Proj)?(Lod|Grad)?(Offset)? textureSize texelFetch(Offset)?',
    { desktop: 130, es: 300, instead: "use a function that names the sampler, such as 'texture2D'" },
  ],
  ['textureGather(Offset)?', { desktop: 400, extensions: ['ARB_texture_gather', ...shader5], es: 310 }],
  ['texture(2D(Proj)?|Cube)(Lod)?', { ...oldStyle, instead: newLookup }],
  ['texture3D(Proj)?(Lod)?', { ...oldLookup, esExtensions: ['OES_texture_3D'], esRemoved: 300 }],
  ['(texture1D|shadow[12]D)(Proj)?(Lod)?', oldLookup],
  ['(texture|shadow)2DRect(Proj)?', { ...oldLookup, desktop: 140, extensions: ['ARB_texture_rectangle'] }],
  ['(texture|shadow)[12]DArray(Lod)?', { extensions: ['EXT_texture_array', ...shader4], instead: newLookup }],
  ['(texture|shadow)\\w+ARB', { extensions: ['ARB_shader_texture_lod'], instead: newLookup }],
  ['texture\\w+EXT', { esExtensions: ['EXT_shader_texture_lod'], esRemoved: 300, instead: newLookup }],
  ['(texture|textureSize|texelFetch|shadow)([123]D|Cube)\\w*', { extensions: shader4, instead: newLookup }],
]);

/** The words that a version keeps from the user, beyond those that the parser refuses. */
export function isReservedBy({ es, version }: { es: boolean; version: number }, name: string): boolean {
  return name === 'packed' ? version < (es ? 300 : 140) : name === 'row_major' && version === 130;
}
