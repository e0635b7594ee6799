const vertexStage = `
struct Pixel { @builtin(position) position: vec4f, @location(0) @interpolate(flat) layer: u32 }
@vertex fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) layer: u32) -> Pixel {
  return Pixel(vec4f(vec2f(vec2u(index & 1u, index >> 1u)) * 4.0 - 1.0, 0.0, 1.0), layer);
}`;

/** A fragment stage that copies a texture of the target's size. */
export function copyStage(upsideDown: boolean): string {
  return `
@group(0) @binding(0) var source: texture_2d<f32>;
@fragment fn fragment(pixel: Pixel) -> @location(0) vec4f {
  let at = vec2u(pixel.position.xy);
  return textureLoad(source, vec2u(at.x, ${upsideDown ? 'textureDimensions(source).y - 1u - ' : ''}at.y), 0);
}`;
}

/** Describes a pipeline that runs a fragment stage once for each `Pixel` of the target. */
export function fullScreenPipeline(
  device: GPUDevice,
  fragmentStage: string,
  format: GPUTextureFormat,
  count = 1,
): GPURenderPipelineDescriptor {
  const module = device.createShaderModule({ code: fragmentStage + vertexStage });
  return {
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
    multisample: { count },
  };
}

export function fullScreenGroup(
  device: GPUDevice,
  pipeline: GPURenderPipeline,
  resources: readonly GPUBindingResource[],
): GPUBindGroup {
  const entries = resources.map((resource, binding) => ({ binding, resource }));
  return device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
}

export function drawFullScreen(
  encoder: GPUCommandEncoder,
  pipeline: GPURenderPipeline,
  group: GPUBindGroup,
  { view, depthSlice }: Pick<GPURenderPassColorAttachment, 'view' | 'depthSlice'>,
): void {
  const pass = encoder.beginRenderPass({ colorAttachments: [{ view, depthSlice, loadOp: 'clear', storeOp: 'store' }] });
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, group);
  pass.draw(3, 1, 0, depthSlice);
  pass.end();
}
