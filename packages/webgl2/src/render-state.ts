import type { BlendFactor, BlendOperation, CompareFunction, StencilOperation } from '@biprism/device';
import type { BlendState, PipelineState, StencilState } from '@biprism/device/backend';
import type { Gl } from './handles.js';

export const compareFunctions: Readonly<Record<CompareFunction, number>> = {
  never: 0x200,
  less: 0x201,
  equal: 0x202,
  'less-equal': 0x203,
  greater: 0x204,
  'not-equal': 0x205,
  'greater-equal': 0x206,
  always: 0x207,
};

const stencilOperations: Readonly<Record<StencilOperation, number>> = {
  zero: 0,
  invert: 0x150a,
  keep: 0x1e00,
  replace: 0x1e01,
  'increment-clamp': 0x1e02,
  'decrement-clamp': 0x1e03,
  'increment-wrap': 0x8507,
  'decrement-wrap': 0x8508,
};

const blendOperations: Readonly<Record<BlendOperation, number>> = {
  add: 0x8006,
  min: 0x8007,
  max: 0x8008,
  subtract: 0x800a,
  'reverse-subtract': 0x800b,
};

const blendFactors: Readonly<Record<BlendFactor, number>> = {
  zero: 0,
  one: 1,
  src: 0x300,
  'one-minus-src': 0x301,
  'src-alpha': 0x302,
  'one-minus-src-alpha': 0x303,
  'dst-alpha': 0x304,
  'one-minus-dst-alpha': 0x305,
  dst: 0x306,
  'one-minus-dst': 0x307,
  'src-alpha-saturated': 0x308,
  constant: 0x8001,
  'one-minus-constant': 0x8002,
};

const depthClamp = 0x864f;

function toggle(gl: Gl, capability: number, on: unknown): void {
  if (on) gl.enable(capability);
  else gl.disable(capability);
}

function applyStencilFace(gl: Gl, face: number, stencil: StencilState): void {
  const { compare, fail, depthFail, pass } = face === gl.FRONT ? stencil.front : stencil.back;
  gl.stencilFuncSeparate(face, compareFunctions[compare], stencil.reference, stencil.readMask);
  gl.stencilOpSeparate(face, stencilOperations[fail], stencilOperations[depthFail], stencilOperations[pass]);
}

function applyBlend(gl: Gl, { color, alpha, constant }: BlendState): void {
  gl.blendEquationSeparate(blendOperations[color.operation], blendOperations[alpha.operation]);
  gl.blendFuncSeparate(
    blendFactors[color.src],
    blendFactors[color.dst],
    blendFactors[alpha.src],
    blendFactors[alpha.dst],
  );
  gl.blendColor(constant[0], constant[1], constant[2], constant[3]);
}

/** Sets what differs from `previous`, or everything where that is unknown. */
export function applyState(gl: Gl, state: PipelineState, previous: PipelineState | undefined, canClamp: boolean): void {
  const { depthCompare, minDepth, maxDepth, depthBias, depthBiasSlope, stencil, cull, blend, colorMask } = state;
  if (!previous || depthCompare !== previous.depthCompare) {
    toggle(gl, gl.DEPTH_TEST, depthCompare);
    if (depthCompare) gl.depthFunc(compareFunctions[depthCompare]);
  }
  if (state.depthWrite !== previous?.depthWrite) gl.depthMask(state.depthWrite);
  if (minDepth !== previous?.minDepth || maxDepth !== previous.maxDepth) gl.depthRange(minDepth, maxDepth);
  if (canClamp && state.depthClamp !== previous?.depthClamp) toggle(gl, depthClamp, state.depthClamp);
  if (depthBias !== previous?.depthBias || depthBiasSlope !== previous.depthBiasSlope) {
    toggle(gl, gl.POLYGON_OFFSET_FILL, depthBias || depthBiasSlope);
    gl.polygonOffset(depthBiasSlope, depthBias);
  }
  if (!previous || !stencil !== !previous.stencil) toggle(gl, gl.STENCIL_TEST, stencil);
  if (stencil || previous?.stencil) gl.stencilMask(stencil?.writeMask ?? 255);
  if (stencil) {
    applyStencilFace(gl, gl.FRONT, stencil);
    applyStencilFace(gl, gl.BACK, stencil);
  }
  if (cull !== previous?.cull) {
    toggle(gl, gl.CULL_FACE, cull !== 'none');
    gl.cullFace(cull === 'front' ? gl.FRONT : gl.BACK);
  }
  if (state.frontFace !== previous?.frontFace) gl.frontFace(state.frontFace === 'cw' ? gl.CW : gl.CCW);
  if (!previous || !blend !== !previous.blend) toggle(gl, gl.BLEND, blend);
  if (blend) applyBlend(gl, blend);
  if (colorMask !== previous?.colorMask) {
    gl.colorMask(Boolean(colorMask & 1), Boolean(colorMask & 2), Boolean(colorMask & 4), Boolean(colorMask & 8));
  }
}
