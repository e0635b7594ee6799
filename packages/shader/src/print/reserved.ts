// The words that no name of ours or the user's may be, in any target.
import { isReservedAnywhere } from '../parse/words.js';
import { isBuiltinFunction } from '../tree/builtin-functions.js';
import { builtinType } from '../tree/data-types.js';

const wgslKeywords = `alias break case const const_assert continue continuing default diagnostic discard else enable false fn
  for if let loop override requires return struct switch true var while
  NULL Self abstract active alignas alignof as asm asm_fragment async attribute auto await become binding_array cast catch
  class co_await co_return co_yield coherent column_major common compile compile_fragment concept const_cast consteval
  constexpr constinit crate debugger decltype delete demote demote_to_helper do dynamic_cast enum explicit export extends
  extern external fallthrough filter final finally friend from fxgroup get goto groupshared highp impl implements import
  inline instanceof interface layout lowp macro macro_rules match mediump meta mod module move mut mutable namespace new
  nil noexcept noinline nointerpolation non_coherent noncoherent noperspective null nullptr of operator package packoffset
  partition pass patch pixelfragment precise precision premerge priv protected pub public readonly ref regardless register
  reinterpret_cast require resource restrict self set shared sizeof smooth snorm static static_assert static_cast std
  subroutine super target template this thread_local throw trait try type typedef typeid typename typeof union unless unorm
  unsafe unsized use using varying virtual volatile wgsl where with writeonly yield`;

// WGSL lets a module declare these anew, which would hide them from our own code.
const wgslPredeclared = `array atomic bool f16 f32 f64 i32 i64 u32 u64 ptr sampler_comparison function private workgroup
  storage read write read_write arrayLength atan2 bitcast countLeadingZeros countOneBits countTrailingZeros dpdx dpdy
  extractBits faceForward firstLeadingBit firstTrailingBit insertBits inverseSqrt reverseBits select storageBarrier
  textureBarrier workgroupBarrier workgroupUniformLoad`;

// From `average` on, they are extensions' functions, which glslang declares also where those are off.
const others = `main defined VULKAN std140 std430 row_major average averageRounded absoluteDifference addSaturate
  subtractSaturate multiply32x16 controlBarrier`;

const [wgslWords, otherWords] = [`${wgslKeywords} ${wgslPredeclared}`, others].map(
  (list) => new Set(list.split(/\s+/)),
);
const families =
  /^((vec\d|mat\dx\d)[fhiu]|texture(_\w+|(Sample|Load|Store|Num|Dim|Gather)\w*)|(atomic|subgroup)[A-Z]\w*|(un)?pack\dx\w+|(r|rg|rgba|bgra)\d+(u|s|f)\w+)$/;

export const isReservedInGlsl = (name: string): boolean =>
  otherWords.has(name) || isReservedAnywhere(name) || isBuiltinFunction(name) || !!builtinType(name);

export const isReservedName = (name: string): boolean =>
  wgslWords.has(name) || families.test(name) || isReservedInGlsl(name);

const contextWords = new Set(
  `position vertex_index instance_index front_facing frag_depth location builtin group binding interpolate perspective
  vertex fragment compute workgroup_size workgroup_id num_workgroups global_invocation_id local_invocation_id
  local_invocation_index align size off derivative_uniformity version es row old_value exchanged local_size_x local_size_y
  local_size_z`.split(/\s+/),
);

/** A legal name that the printed text may also hold with another meaning, so that a minifier must leave it. */
export const hasOtherMeaning = (name: string): boolean =>
  contextWords.has(name) || /^([xyzw]{1,4}|[rgba]{1,4}|[stpq]{1,4})$/.test(name);
