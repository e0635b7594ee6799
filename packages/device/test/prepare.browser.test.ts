import { Uniforms, createDevice } from '@biprism/device';
import { expect, test, vi } from 'vitest';
import {
  backendNames,
  backends,
  black,
  blue,
  compile,
  cover,
  green,
  onFresh,
  paint,
  red,
  shown,
  sketch,
  spoil,
  watch,
} from './harness.js';

const gl = WebGL2RenderingContext.prototype;
const completionStatus = 0x91b1;
const clear = { color: black, depth: 1 };
const placed = 'in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }';

/** Three programs, with one in two states and one that decodes its input. They draw RGBW. */
async function fourDraws(gpu) {
  const program = await compile(cover, paint);
  const data = Int16Array.of(0, 0, 2, 0, 0, 2);
  const layout = { position: { format: 'sint16x2', decode: { scale: [2, 2], offset: [-1, -1] } } };
  const draws = [
    { pipeline: gpu.device.createPipeline({ program }), uniforms: new Uniforms(program, { paint: red }) },
    { pipeline: await gpu.pipeline(cover, 'void main() { color = vec4(0, 1, 0, 1); }') },
    {
      pipeline: gpu.device.createPipeline({ program, cull: 'back' }),
      uniforms: new Uniforms(program, { paint: blue }),
    },
    {
      pipeline: await gpu.pipeline(placed, paint),
      vertices: gpu.device.createVertexArray({ streams: [{ layout, data }] }),
    },
  ];
  return (pass) => draws.forEach((draw, x) => pass.draw({ ...draw, count: 3, viewport: [x, 0, 1, 1] }));
}

const watchCompiling = (backend) =>
  backend === 'webgl2'
    ? watch(gl, 'linkProgram', 'getProgramParameter')
    : watch(GPUDevice.prototype, 'createRenderPipeline', 'createRenderPipelineAsync');
const names = (calls) => calls.map(([name]) => name);

onFresh('prepare compiles ahead, so that a render compiles nothing', { antialias: true }, async (gpu) => {
  const calls = watchCompiling(gpu.backend);
  const draw = await fourDraws(gpu);
  await gpu.pipeline(cover, 'void main() { color = vec4(0.5); }');
  expect(calls).toEqual([]);

  const preparing = gpu.device.prepare({ clear }, draw);
  // Nothing has been waited for. WebGPU has a pipeline for each state, and one that shows the picture.
  const started = gpu.backend === 'webgl2' ? Array(3).fill('linkProgram') : Array(5).fill('createRenderPipelineAsync');
  expect(names(calls)).toEqual(started);
  await preparing;
  calls.length = 0;
  await gpu.device.prepare({ clear }, draw);
  const submits = watch(GPUQueue.prototype, 'submit');
  gpu.device.render({ clear }, draw);
  expect(calls).toEqual([]);
  expect(submits.length).toBe(gpu.backend === 'webgpu' ? 1 : 0);
  expect(sketch(shown(gpu.canvas), 4)).toEqual(['RGBW']);
});

onFresh('prepare asks WebGL2 for no link status that it would have to wait for', {}, async (gpu) => {
  const draw = await fourDraws(gpu);
  const { getExtension, getProgramParameter } = gl;
  const polls = new Map();
  const early = [];
  // A software GPU may lack the extension. Each link here takes three polls.
  vi.spyOn(gl, 'getExtension').mockImplementation(function (name) {
    return name === 'KHR_parallel_shader_compile' ? {} : getExtension.call(this, name);
  });
  vi.spyOn(gl, 'getProgramParameter').mockImplementation(function (program, name) {
    if (name === completionStatus) return polls.set(program, (polls.get(program) ?? 0) + 1).get(program) >= 3;
    if (!(polls.get(program) >= 3)) early.push(name);
    return getProgramParameter.call(this, program, name);
  });
  await gpu.device.prepare({}, draw);
  expect([...polls.values()]).toEqual(gpu.backend === 'webgl2' ? [3, 3, 3] : []);
  gpu.device.render({ clear }, draw);
  expect(early).toEqual([]);
  expect(sketch(await gpu.device.read(), 4)).toEqual(['RGBW']);
});

onFresh('a plain render starts every link before it waits for one', {}, async (gpu) => {
  const draw = await fourDraws(gpu);
  const calls = watchCompiling(gpu.backend);
  gpu.device.render({ clear }, draw);
  const linked = [...Array(3).fill('linkProgram'), ...Array(3).fill('getProgramParameter')];
  expect(names(calls)).toEqual(gpu.backend === 'webgl2' ? linked : Array(5).fill('createRenderPipeline'));
  expect(sketch(shown(gpu.canvas), 4)).toEqual(['RGBW']);
});

onFresh('a render draws everything while a prepare is under way', {}, async (gpu) => {
  const draw = await fourDraws(gpu);
  const preparing = gpu.device.prepare({}, draw);
  gpu.device.render({ clear }, draw);
  expect(sketch(shown(gpu.canvas), 4)).toEqual(['RGBW']);
  await preparing;
  gpu.device.render({ clear }, draw);
  expect(sketch(await gpu.device.read(), 4)).toEqual(['RGBW']);
});

onFresh('prepare draws, clears, shows, counts and answers nothing', { antialias: true }, async (gpu) => {
  const { device, canvas } = gpu;
  const draw = await fourDraws(gpu);
  const pipeline = await gpu.pipeline(cover, paint);
  const onVisibility = vi.fn();
  device.render({ clear: { color: green }, discard: true });
  const before = { ...device.statistics };
  await device.prepare({ clear }, (pass) => {
    draw(pass);
    for (const count of [3, 0]) pass.draw({ pipeline, count, onVisibility });
  });
  await device.finish();
  expect(sketch(shown(canvas), 4)).toEqual(['GGGG']);
  expect(onVisibility).not.toHaveBeenCalled();
  expect(device.statistics).toEqual(before);

  canvas.width = 8;
  await device.prepare({}, (pass) => expect(pass.width).toBe(8));
  expect(sketch(await device.read(), 4)).toEqual(['GGGG']);
});

onFresh('prepare checks draws as render does', {}, async (gpu) => {
  const pipeline = await gpu.pipeline(cover, paint);
  await expect(gpu.device.prepare({}, (pass) => pass.draw({ pipeline }))).rejects.toMatchObject({ code: 'draw/count' });
  expect(await gpu.sketch(1, 1, { pipeline, count: 3 })).toEqual(['W']);
});

onFresh('prepare resolves for a refused program, which goes to onError once', {}, async (gpu) => {
  const pipeline = gpu.device.createPipeline({ program: spoil(await compile(cover, paint), 'bad.frag') });
  const draw = (pass) => pass.draw({ pipeline, count: 3 });
  await gpu.device.prepare({}, draw);
  expect(gpu.errors.map(({ message }) => message)).toEqual([expect.stringMatching(/^Program "bad.frag".*nowhere/s)]);
  gpu.device.render({ clear: { color: green } }, draw);
  expect(sketch(await gpu.device.read(), 4)).toEqual(['GGGG']);
  await expect(gpu.device.finish()).rejects.toBe(gpu.errors[0]);
  expect(gpu.errors.length).toBe(1);
});

const endings = backendNames.flatMap((backend) => ['lost', 'disposed'].map((ending) => [ending, backend]));

test.each(endings)('prepare resolves on a device that is %s, meanwhile or before (%s)', async (ending, backend) => {
  const requested = vi.spyOn(GPUAdapter.prototype, 'requestDevice');
  const canvas = new OffscreenCanvas(4, 1);
  const onError = vi.fn();
  const device = await createDevice({ canvas, backends, backend, onError });
  const native = await requested.mock.results[0]?.value;
  requested.mockRestore();
  const program = await compile(cover, paint);
  const [first, second] = [1, 2].map(() => device.createPipeline({ program: { ...program } }));
  const preparing = device.prepare({}, (pass) => pass.draw({ pipeline: first, count: 3 }));
  if (ending === 'disposed') device.dispose();
  else if (native) native.destroy();
  else canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext();
  await expect(preparing).resolves.toBeUndefined();
  await expect(device.prepare({}, (pass) => pass.draw({ pipeline: second, count: 3 }))).resolves.toBeUndefined();
  expect(onError).not.toHaveBeenCalled();
  device.dispose();
});
