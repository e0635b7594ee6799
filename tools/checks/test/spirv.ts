import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, serve } from '@biprism/capture';
import { createCompiler, programFiles } from '@biprism/shader';
import { afterAll, expect, test } from 'vitest';

const compiler = await createCompiler();
const [browser, site] = [await launchBrowser(), await serve({ 'index.html': '' })];
afterAll(() => Promise.all([browser.close(), site.close()]));

const give = (words, command, ...flags) =>
  execFileSync(command, [...flags, '-'], {
    input: new Uint8Array(words.buffer, words.byteOffset, words.byteLength),
    encoding: 'utf8',
  });
const validate = (words) => give(words, 'spirv-val', '--target-env', 'vulkan1.0');

test("the course's and the benchmark's programs pass spirv-val", () => {
  const files = ['examples/src/course', 'tools/bench/shaders/cases'].flatMap((name) => {
    const folder = join(import.meta.dirname, '../../..', name);
    return readdirSync(folder, { recursive: true }).map((file) => join(folder, file));
  });
  const stages = files
    .filter((file) => /\.(frag|comp|glsl)$/.test(file))
    .flatMap((file) => Object.values(compiler.compile(programFiles(file)).spirv ?? {}));
  expect(stages.length).toBeGreaterThan(80);
  expect(stages.map(validate).join('')).toBe('');
});

/** Runs in the page, on raw WebGL2. The texture is an array of three layers, 4 × 2, whose texels count up from 0. */
function drawPixel([vertex, fragment]) {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2');
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindTexture(gl.TEXTURE_2D_ARRAY, gl.createTexture());
  const texels = Uint8Array.from({ length: 24 }, (_, index) => index);
  gl.texImage3D(gl.TEXTURE_2D_ARRAY, 0, gl.R8UI, 4, 2, 3, 0, gl.RED_INTEGER, gl.UNSIGNED_BYTE, texels);
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
    gl.texParameteri(gl.TEXTURE_2D_ARRAY, filter, gl.NEAREST);
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
  gl.bufferData(gl.UNIFORM_BUFFER, Float32Array.of(0, 1, 1, 1, 0, 0, 0, 0), gl.STATIC_DRAW);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const pixel = new Uint8Array(4);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  return [...pixel.subarray(0, 3)];
}

test.each([
  ['textureSize(cells, 0)', [4, 2, 3]],
  [
    'texture(cells, vec3(0.6, 0.7, 1)).r, textureLod(cells, vec3(1.3, 0.2, 2), 0).r, texelFetch(cells, ivec3(3, 1, 0), 0).r',
    [14, 17, 7],
  ],
  ['textureOffset(cells, vec3(0.1, 0.1, 0), ivec2(2, 1)).r, textureGather(cells, vec3(0.5, 0.5, 1)).xz', [6, 13, 10]],
])('%s, drawn through SPIRV-Cross', async (values, expected) => {
  const source = `#version 450\nuniform usampler2DArray cells; out vec4 color; void main() { color = vec4(vec3(${values}) / 255, 1); }`;
  const { vertex, fragment } = compiler.compile([{ path: 'a.frag', source }]).spirv;
  expect([vertex, fragment].map(validate).join('')).toBe('');
  const page = await browser.open(site.url);
  const sources = [vertex, fragment].map((words) => give(words, 'spirv-cross', '--es', '--version', '300'));
  expect(await page.playwright.evaluate(drawPixel, sources)).toEqual(expected);
});
