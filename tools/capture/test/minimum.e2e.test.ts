// Each probe runs on the browser's own device, where it must work, and on the held one, where it must not.
import { launchBrowser, serve, type CaptureBrowser, type CapturePage, type Site } from '@biprism/capture';
import { afterAll, beforeAll, expect, test } from 'vitest';

const html = `<script>
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2');
  const repeat = (count, make, glue = '') => Array.from({ length: count }, (_, i) => make(i)).join(glue);
  const bound = (target) => (gl.bindTexture(target, gl.createTexture()), target);
  function link(declarations, value, vertex = 'void main() {}') {
    const program = gl.createProgram();
    const fragment = declarations + 'out vec4 color; void main() { color = ' + value + '; }';
    for (const [type, source] of [[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, '#version 300 es\\nprecision highp float;' + source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    return program;
  }
  const sampled = () => gl.getUniformLocation(link('uniform sampler2D s;', 'texture(s, vec2(0))'), 's');
  function uniformBuffer() {
    const buffer = gl.createBuffer();
    gl.bindBuffer(gl.UNIFORM_BUFFER, buffer);
    gl.bufferData(gl.UNIFORM_BUFFER, 1024, gl.STATIC_DRAW);
    return buffer;
  }
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.bindRenderbuffer(gl.RENDERBUFFER, gl.createRenderbuffer());
</script>`;

let browser: CaptureBrowser;
let site: Site;
let own: CapturePage;
let held: CapturePage;
beforeAll(async () => {
  [browser, site] = await Promise.all([launchBrowser(), serve({ 'index.html': html })]);
  own = await browser.open(site.url);
  held = await browser.open(site.url, { device: 'minimum' });
});
afterAll(() => Promise.all([browser?.close(), site?.close()]));

const [invalidEnum, invalidValue, invalidOperation] = [0x500, 0x501, 0x502];
const errorOf = (page: CapturePage, code: string, n: number) =>
  page.playwright.evaluate(`{ const n = ${n}; ${code}; gl.getError() }`);

// The code, the last `n` that the specification promises, and the error for the next.
test.each([
  ['gl.texStorage2D(bound(gl.TEXTURE_2D), 1, gl.R8, n, 1)', 2048, invalidValue],
  ['gl.texImage2D(bound(gl.TEXTURE_2D), 1, gl.R8, 1, n, 0, gl.RED, gl.UNSIGNED_BYTE, null)', 1024, invalidValue],
  [
    'gl.texImage2D(bound(gl.TEXTURE_2D), 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, new ImageData(n, 1))',
    2048,
    invalidValue,
  ],
  ['gl.texStorage3D(bound(gl.TEXTURE_3D), 1, gl.R8, 1, 1, n)', 256, invalidValue],
  ['gl.texStorage3D(bound(gl.TEXTURE_2D_ARRAY), 1, gl.R8, 1, 1, n)', 256, invalidValue],
  ['gl.renderbufferStorage(gl.RENDERBUFFER, gl.R8, n, 1)', 2048, invalidValue],
  ['gl.activeTexture(gl.TEXTURE0 + n)', 31, invalidEnum],
  ['gl.bindSampler(n, null)', 31, invalidValue],
  ['gl.uniform1i(sampled(), n)', 31, invalidValue],
  ['gl.uniform1iv(sampled(), [n])', 31, invalidValue],
  ['gl.bindBufferBase(gl.UNIFORM_BUFFER, n, uniformBuffer())', 23, invalidValue],
  ['gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0 + n, gl.RENDERBUFFER, null)', 3, invalidEnum],
  ['gl.drawBuffers(Array(n).fill(gl.NONE))', 4, invalidValue],
  [
    "link(repeat(n, (i) => `uniform sampler2D s${i};`), repeat(n, (i) => `texture(s${i}, vec2(0))`, '+'))",
    16,
    invalidOperation,
  ],
  ['link(`uniform vec4 v[${n}];`, "v[int(gl_FragCoord.x)]")', 224, invalidOperation],
  ['link(`uniform B { vec4 v[${n}]; };`, "v[int(gl_FragCoord.x)]")', 1024, invalidOperation],
  ["link(repeat(n, (i) => `uniform B${i} { vec4 v${i}; };`), repeat(n, (i) => `v${i}`, '+'))", 12, invalidOperation],
  [
    'link(`in vec4 v[${n}];`, "v[int(gl_FragCoord.x)]", `out vec4 v[${n}]; void main() { v[gl_VertexID] = vec4(1); }`)',
    15,
    invalidOperation,
  ],
])('WebGL2 stops %s after %i', async (code, most, error) => {
  expect(await errorOf(own, code, most + 1)).toBe(0);
  expect(await errorOf(held, code, most)).toBe(0);
  expect(await errorOf(held, code, most + 1)).toBe(error);
});

test('WebGL2 states the limits, and a refused program says which it broke', async () => {
  const answers = await held.playwright.evaluate(`[
    gl.getParameter(gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS),
    gl.getParameter(gl.MAX_TEXTURE_SIZE),
    gl.getProgramInfoLog(link('uniform mat4 m[57];', 'm[int(gl_FragCoord.x)][0]')),
    gl.getError(),
  ]`);
  expect(answers).toEqual([
    32,
    2048,
    'The program needs 228, but MAX_FRAGMENT_UNIFORM_VECTORS is 224.',
    invalidOperation,
  ]);
});

test('WebGL2 has no extension, so it cannot draw into floats', async () => {
  const code = "gl.getExtension('EXT_color_buffer_float'); gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA16F, n, n)";
  expect(await errorOf(own, code, 1)).toBe(0);
  expect(await errorOf(held, code, 1)).toBe(invalidEnum);
  expect(await held.playwright.evaluate('gl.getSupportedExtensions()')).toEqual([]);
});

/** Runs in the page. Takes all that the adapter offers, and uses a feature and a limit beyond the defaults. */
async function useAllOfWebgpu() {
  const adapter = (await navigator.gpu.requestAdapter())!;
  const { maxStorageBuffersPerShaderStage } = adapter.limits;
  const requiredFeatures = [...adapter.features].filter((name) => name === 'timestamp-query') as GPUFeatureName[];
  const device = await adapter.requestDevice({ requiredFeatures, requiredLimits: { maxStorageBuffersPerShaderStage } });
  device.pushErrorScope('validation');
  const storage = { visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage' } } as const;
  device.createBindGroupLayout({ entries: Array.from({ length: 9 }, (_, binding) => ({ binding, ...storage })) });
  const buffers = (await device.popErrorScope()) ? 'refused' : 'made';
  const timer = await (async () => device.createQuerySet({ type: 'timestamp', count: 1 }))().then(
    () => 'made',
    () => 'refused',
  );
  device.destroy();
  return { buffers, timer, features: [...adapter.features], maxStorageBuffersPerShaderStage };
}

test('WebGPU offers only its defaults, and refuses use beyond them', async () => {
  expect(await own.playwright.evaluate(useAllOfWebgpu)).toMatchObject({ buffers: 'made', timer: 'made' });
  const { features, ...rest } = await held.playwright.evaluate(useAllOfWebgpu);
  expect(rest).toEqual({ buffers: 'refused', timer: 'refused', maxStorageBuffersPerShaderStage: 8 });
  expect(features.filter((name) => name !== 'core-features-and-limits')).toEqual([]);
});

test.each([
  [{ requiredFeatures: ['depth-clip-control'] }, 'TypeError'],
  [{ requiredLimits: { maxStorageBuffersPerShaderStage: 9 } }, 'OperationError'],
])('WebGPU refuses to make a device with %j', async (request, error) => {
  const ask = async (given: object) =>
    (await navigator.gpu.requestAdapter())!.requestDevice(given).then(
      (device) => (device.destroy(), 'made'),
      ({ name }) => name,
    );
  expect(await own.playwright.evaluate(ask, request)).toBe('made');
  expect(await held.playwright.evaluate(ask, request)).toBe(error);
});
