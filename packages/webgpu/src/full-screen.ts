const vertexStage = `
struct Pixel { @builtin(position) position: vec4f, @location(0) @interpolate(flat) layer: u32 }
@vertex fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) layer: u32) -> Pixel {
  return Pixel(vec4f(vec2f(vec2u(index & 1u, index >> 1u)) * 4.0 - 1.0, 0.0, 1.0), layer);
}`;

/** A pipeline that runs a fragment stage once for each `Pixel` of the target. */
export function fullScreenPipeline(
  device: GPUDevice,
  fragmentStage: string,
  format: GPUTextureFormat,
): GPURenderPipeline {
  const module = device.createShaderModule({ code: fragmentStage + vertexStage });
  return device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });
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
