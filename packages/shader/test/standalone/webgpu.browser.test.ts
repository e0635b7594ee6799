// The target `webgpu`, in WebGPU's own calls.
import { afterAll, afterEach, beforeEach, expect, test } from 'vitest';
import { expectPicture, load, pictures, size } from './pictures.js';

const device = await (await navigator.gpu.requestAdapter()).requestDevice();
beforeEach(() => device.pushErrorScope('validation'));
afterEach(async () => expect((await device.popErrorScope())?.message).toBeUndefined());
afterAll(() => device.destroy());

function bufferOf(data, usage) {
  const buffer = device.createBuffer({ size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, data);
  return buffer;
}

function textureOf(texels, usage) {
  const texture = device.createTexture({ size: [2, 2], format: 'rgba8unorm', usage: usage | GPUTextureUsage.COPY_DST });
  device.queue.writeTexture({ texture }, new Uint8Array(texels), { bytesPerRow: 8 }, [2, 2]);
  return texture;
}

/** @param resources For each group, its entries. */
function bind({ wgsl, bindGroupLayouts: descriptors }, resources) {
  const bindGroupLayouts = descriptors.map((descriptor) => device.createBindGroupLayout(descriptor));
  return {
    module: device.createShaderModule({ code: wgsl }),
    layout: device.createPipelineLayout({ bindGroupLayouts }),
    groups: bindGroupLayouts.map((layout, index) => device.createBindGroup({ layout, entries: resources[index] })),
  };
}

test.each(pictures)('$name', async ({ sources, positions, bothSides, texels, blocks, uniforms, expected }) => {
  const shader = await load('webgpu', sources);
  const values = { ...blocks, Uniforms: { ...uniforms, bp_targetHeight: size } };
  const entries = [
    ...shader.reflection.blocks.map(({ name, binding }) => {
      return {
        binding,
        resource: { buffer: bufferOf(shader.blocks[name].pack(values[name]), GPUBufferUsage.UNIFORM) },
      };
    }),
    ...shader.reflection.textures.flatMap(({ binding, sampler }) => [
      { binding, resource: textureOf(texels, GPUTextureUsage.TEXTURE_BINDING).createView() },
      { binding: sampler.binding, resource: device.createSampler() },
    ]),
  ];
  const { module, layout, groups } = bind(shader, [entries]);

  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const context = canvas.getContext('webgpu');
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format });
  const buffers = positions ? [{ arrayStride: 12, attributes: [{ ...shader.attributes.position, offset: 0 }] }] : [];
  const pipeline = device.createRenderPipeline({
    layout,
    vertex: { module, entryPoint: 'vertexMain', buffers },
    fragment: { module, entryPoint: 'fragmentMain', targets: [{ format }] },
    primitive: { cullMode: bothSides ? 'none' : 'back' },
    depthStencil: { format: 'depth24plus', depthWriteEnabled: true, depthCompare: 'less' },
  });
  const depth = device.createTexture({
    size: [size, size],
    format: 'depth24plus',
    usage: GPUTextureUsage.RENDER_ATTACHMENT,
  });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view: context.getCurrentTexture().createView(), loadOp: 'clear', storeOp: 'store' }],
    depthStencilAttachment: {
      view: depth.createView(),
      depthClearValue: 1,
      depthLoadOp: 'clear',
      depthStoreOp: 'store',
    },
  });
  pass.setPipeline(pipeline);
  groups.forEach((group, index) => pass.setBindGroup(index, group));
  if (positions) pass.setVertexBuffer(0, bufferOf(new Float32Array(positions), GPUBufferUsage.VERTEX));
  pass.draw(positions ? positions.length / 3 : 3);
  pass.end();
  device.queue.submit([encoder.finish()]);
  expectPicture(canvas, expected);
});

test('runs a kernel over storage, shared memory and images', async () => {
  const shader = await load('webgpu', {
    'a.comp': `#version 450
      layout(local_size_x = 2, local_size_y = 2) in;
      layout(binding = 0) uniform Settings { float gain; };
      layout(binding = 1) buffer Results { uint total; vec3 list[]; };
      layout(set = 1, binding = 0, rgba8) readonly uniform image2D source;
      layout(set = 1, binding = 1, rgba8) writeonly uniform image2D turned;
      shared float reds[4];
      void main() {
        uint index = gl_LocalInvocationIndex;
        ivec2 place = ivec2(gl_GlobalInvocationID.xy);
        reds[index] = imageLoad(source, place).r * 255.0;
        barrier();
        list[index] = vec3(place, round(reds[3u - index]) * gain);
        atomicAdd(total, uint(list.length()));
        imageStore(turned, place.yx, imageLoad(source, place));
      }`,
  });
  const results = bufferOf(new Float32Array(20), GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC);
  const source = textureOf(
    [10, 20, 30, 40].flatMap((red) => [red, 0, 0, 0]),
    GPUTextureUsage.TEXTURE_BINDING,
  );
  const turned = textureOf(Array(16).fill(0), GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.COPY_SRC);
  const settings = bufferOf(shader.blocks.Settings.pack({ gain: 0.5 }), GPUBufferUsage.UNIFORM);
  const { module, layout, groups } = bind(shader, [
    [settings, results].map((buffer, binding) => ({ binding, resource: { buffer } })),
    [source, turned].map((texture, binding) => ({ binding, resource: texture.createView() })),
  ]);

  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(device.createComputePipeline({ layout, compute: { module, entryPoint: 'computeMain' } }));
  groups.forEach((group, index) => pass.setBindGroup(index, group));
  pass.dispatchWorkgroups(1);
  pass.end();
  const read = device.createBuffer({ size: 768, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  encoder.copyBufferToBuffer(results, 0, read, 0, 80);
  encoder.copyTextureToBuffer({ texture: turned }, { buffer: read, offset: 256, bytesPerRow: 256 }, [2, 2]);
  device.queue.submit([encoder.finish()]);
  await read.mapAsync(GPUMapMode.READ);
  const bytes = read.getMappedRange();
  expect(new Uint32Array(bytes)[0]).toBe(16);
  expect([...new Float32Array(bytes, 16, 16)]).toEqual([0, 0, 20, 0, 1, 0, 15, 0, 0, 1, 10, 0, 1, 1, 5, 0]);
  expect([256, 260, 512, 516].map((offset) => new Uint8Array(bytes)[offset])).toEqual([10, 30, 20, 40]);
});
