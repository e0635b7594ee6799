// The target `webgl2`, in WebGL2's own calls.
import { expect, test } from 'vitest';
import { expectPicture, load, pictures, size } from './pictures.js';

test.each(pictures)('$name', async ({ sources, positions, bothSides, texels, blocks, uniforms, expected }) => {
  const shader = await load('webgl2', sources);
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const gl = canvas.getContext('webgl2', { antialias: false, alpha: false });
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, shader.vertex],
    [gl.FRAGMENT_SHADER, shader.fragment],
  ]) {
    const stage = gl.createShader(type);
    gl.shaderSource(stage, source);
    gl.compileShader(stage);
    gl.attachShader(program, stage);
  }
  gl.linkProgram(program);
  expect(gl.getProgramParameter(program, gl.LINK_STATUS), gl.getProgramInfoLog(program)).toBe(true);
  gl.useProgram(program);

  if (positions) {
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(positions), gl.STATIC_DRAW);
    gl.vertexAttribPointer(3, 3, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(3);
  }
  for (const { name, glslName, rows } of shader.reflection.uniforms) {
    const value = name.split('.').reduce((outer, key) => outer[key], uniforms);
    gl[`uniform${rows}fv`](gl.getUniformLocation(program, glslName), [value].flat());
  }
  for (const { name, binding } of shader.reflection.blocks) {
    gl.uniformBlockBinding(program, gl.getUniformBlockIndex(program, name), binding);
    gl.bindBufferBase(gl.UNIFORM_BUFFER, binding, gl.createBuffer());
    gl.bufferData(gl.UNIFORM_BUFFER, shader.blocks[name].pack(blocks[name]), gl.STATIC_DRAW);
  }
  for (const { name, binding } of shader.reflection.textures) {
    gl.uniform1i(gl.getUniformLocation(program, name), binding);
    gl.activeTexture(gl.TEXTURE0 + binding);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 2, 2, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(texels));
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
  }

  gl.enable(gl.DEPTH_TEST);
  if (!bothSides) gl.enable(gl.CULL_FACE);
  gl.drawArrays(gl.TRIANGLES, 0, positions ? positions.length / 3 : 3);
  expect(gl.getError()).toBe(gl.NO_ERROR);
  expectPicture(canvas, expected);
});
