import type { BlendEquation, Reflection, StencilFace } from '@biprism/device';
import type { DrawCommand, PipelineState } from '@biprism/device/backend';
import type { GpuTarget } from './target.js';

function blendComponent({ operation, src, dst }: BlendEquation): GPUBlendComponent {
  return { operation, srcFactor: src, dstFactor: dst };
}

function stencilFace({ compare, fail, depthFail, pass }: StencilFace): GPUStencilFaceState {
  return { compare, failOp: fail, depthFailOp: depthFail, passOp: pass };
}

export function primitiveState({ state, primitive, quads, indexSize }: DrawCommand): GPUPrimitiveState {
  const strip = primitive.endsWith('strip');
  return {
    topology: (strip ? primitive : primitive.replace(/s$/, '-list')) as GPUPrimitiveTopology,
    stripIndexFormat: strip && indexSize ? (indexSize === 2 ? 'uint16' : 'uint32') : undefined,
    // Drawing upside down reverses the winding. Points always face the front.
    frontFace: quads || state.frontFace === 'ccw' ? 'cw' : 'ccw',
    cullMode: quads ? 'none' : state.cull,
    unclippedDepth: state.depthClamp,
  };
}

export function depthStencilState(draw: DrawCommand, target: GpuTarget): GPUDepthStencilState | undefined {
  const { depthFormat } = target.description;
  const { depthCompare = 'always', depthWrite, depthBias, depthBiasSlope, stencil } = draw.state;
  return (
    depthFormat && {
      format: depthFormat.name,
      depthCompare,
      depthWriteEnabled: depthWrite,
      ...(draw.primitive.startsWith('triangle') && !draw.quads && { depthBias, depthBiasSlopeScale: depthBiasSlope }),
      ...(stencil && {
        stencilFront: stencilFace(stencil.front),
        stencilBack: stencilFace(stencil.back),
        stencilReadMask: stencil.readMask,
        stencilWriteMask: stencil.writeMask,
      }),
    }
  );
}

export function colorTargets(state: PipelineState, { outputs }: Reflection, target: GpuTarget): GPUColorTargetState[] {
  const blend = state.blend && { color: blendComponent(state.blend.color), alpha: blendComponent(state.blend.alpha) };
  return target.formats.map((format, location) =>
    outputs.some((output) => output.location === location)
      ? { format, blend, writeMask: state.colorMask }
      : { format, writeMask: 0 },
  );
}
