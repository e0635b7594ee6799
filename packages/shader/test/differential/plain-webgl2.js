// The oracle: a source as it stands, drawn by raw WebGL2 calls.
import { createRandom, times } from './random.js';

export const [width, height] = [8, 2];

const cover = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }`;

function shapeOf(gl, type) {
  const suffixes = [
    '',
    ...[2, 3, 4].flatMap((n) => [`_VEC${n}`, `_MAT${n}`, ...[2, 3, 4].map((m) => `_MAT${n}x${m}`)]),
  ];
  for (const base of ['FLOAT', 'INT', 'UNSIGNED_INT', 'BOOL']) {
    const suffix = suffixes.find((one) => gl[base + one] === type);
    if (suffix === undefined) continue;
    const sizes = (suffix.match(/\d/g) ?? [1]).map(Number);
    const columns = suffix.includes('MAT') ? sizes[0] : 1;
    const letters = { FLOAT: 'f', UNSIGNED_INT: 'ui' }[base] ?? 'i';
    return {
      base,
      columns,
      rows: sizes.at(-1),
      setter: `uniform${columns > 1 ? 'Matrix' : ''}${sizes.join('x')}${letters}v`,
    };
  }
  throw new Error(`No values can be made for uniforms of type ${type}.`);
}

/** They follow from the name, so a source is all that it takes to repeat a failure. */
function valuesOf(name, base, count) {
  const random = createRandom([...name].reduce((seed, letter) => Math.imul(seed, 31) + letter.charCodeAt(0), 0));
  const [least, most] = { FLOAT: [-32, 32], INT: [-20, 20], UNSIGNED_INT: [0, 40], BOOL: [0, 1] }[base];
  return times(count, () => random.between(least, most) / (base === 'FLOAT' ? 4 : 1));
}

/** Gives the loose uniforms by name, and the bytes of the block if there is one. */
function fillUniforms(gl, program) {
  const hasBlock = gl.getProgramParameter(program, gl.ACTIVE_UNIFORM_BLOCKS) > 0;
  const size = hasBlock ? gl.getActiveUniformBlockParameter(program, 0, gl.UNIFORM_BLOCK_DATA_SIZE) : 0;
  const block = new DataView(new ArrayBuffer(16 * Math.ceil(size / 16)));
  const loose = {};
  times(gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS), (index) => {
    const { name, type, size: length } = gl.getActiveUniform(program, index);
    const { base, rows, columns, setter } = shapeOf(gl, type);
    const values = valuesOf(name, base, length * rows * columns);
    const ask = (key) => gl.getActiveUniforms(program, [index], gl[`UNIFORM_${key}`])[0];
    if (ask('BLOCK_INDEX') < 0) {
      gl[setter](gl.getUniformLocation(program, name), ...(columns > 1 ? [false] : []), values);
      loose[name.replace(/\[0\]$/, '')] = values;
      return;
    }
    const [offset, arrayStride, matrixStride] = ['OFFSET', 'ARRAY_STRIDE', 'MATRIX_STRIDE'].map(ask);
    const [rowStride, columnStride] = columns > 1 && ask('IS_ROW_MAJOR') ? [matrixStride, 4] : [4, matrixStride];
    values.forEach((value, at) => {
      const [row, column, element] = [at % rows, Math.floor(at / rows) % columns, Math.floor(at / rows / columns)];
      const byte = offset + element * arrayStride + column * columnStride + row * rowStride;
      block[base === 'FLOAT' ? 'setFloat32' : 'setInt32'](byte, value, true);
    });
  });
  gl.bufferData(gl.UNIFORM_BUFFER, block, gl.STATIC_DRAW);
  return { loose, block: hasBlock ? [...new Uint8Array(block.buffer)] : undefined };
}

/** Gives `draw(source)`, whose result is the `pixels` and the `uniforms` that they were drawn with, or an `error`. */
export function createPlainWebgl2() {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2');
  const target = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32UI, width, height);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
  gl.viewport(0, 0, width, height);

  function compile(type, source) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    return shader;
  }
  const vertex = compile(gl.VERTEX_SHADER, cover);

  return (source) => {
    const [program, fragment] = [gl.createProgram(), compile(gl.FRAGMENT_SHADER, source)];
    try {
      for (const shader of [vertex, fragment]) gl.attachShader(program, shader);
      gl.linkProgram(program);
      if (!gl.getProgramParameter(program, gl.LINK_STATUS))
        return { error: gl.getShaderInfoLog(fragment) || gl.getProgramInfoLog(program) || 'The context is lost.' };
      gl.useProgram(program);
      const uniforms = fillUniforms(gl, program);
      const pixels = new Uint32Array(4 * width * height);
      gl.clearBufferuiv(gl.COLOR, 0, [0, 0, 0, 1]);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      gl.readPixels(0, 0, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, pixels);
      // A crash leaves the pixels alone, and is reported only later.
      if (pixels[3] !== 1) return { error: 'The context is lost.' };
      const error = gl.getError();
      return error ? { error: `WebGL error ${error}.` } : { pixels: [...pixels], uniforms };
    } finally {
      gl.deleteProgram(program);
      gl.deleteShader(fragment);
    }
  };
}
