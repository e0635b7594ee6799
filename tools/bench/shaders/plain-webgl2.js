// The yardstick: the sources as they stand, by raw WebGL2 calls.
import { attributeValues, gridVertices, noise, size, uniformValues } from './inputs.js';

function link(gl, { vertex, fragment }) {
  const program = gl.createProgram();
  const logs = Object.entries({ VERTEX_SHADER: vertex, FRAGMENT_SHADER: fragment }).map(([type, source]) => {
    const shader = gl.createShader(gl[type]);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return gl.getShaderInfoLog(shader);
  });
  gl.linkProgram(program);
  if (gl.getProgramParameter(program, gl.LINK_STATUS)) return program;
  throw new Error(`Plain WebGL2 refuses it.\n${logs.join('')}${gl.getProgramInfoLog(program)}`);
}

function setUniforms(gl, program) {
  const setters = new Map();
  for (const n of [1, 2, 3, 4]) {
    const suffix = n > 1 ? `_VEC${n}` : '';
    setters.set(gl[`FLOAT${suffix}`], [`uniform${n}fv`, n]).set(gl[`INT${suffix}`], [`uniform${n}iv`, n]);
    if (n > 1) setters.set(gl[`FLOAT_MAT${n}`], [`uniformMatrix${n}fv`, n * n, false]);
  }
  const [values, samplers] = [{}, []];
  for (let index = 0; index < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); index++) {
    const { name, type, size: length } = gl.getActiveUniform(program, index);
    const location = gl.getUniformLocation(program, name);
    if (type === gl.SAMPLER_2D) samplers.push(name);
    else if (location && setters.has(type)) {
      const [setter, components, ...transpose] = setters.get(type);
      const numbers = uniformValues(name, setter.endsWith('fv'), length * components);
      gl[setter](location, ...transpose, numbers);
      values[name.replace(/\[0\]$/, '')] = numbers;
    } else throw new Error(`"${name}" cannot be filled: only loose float, int and sampler2D uniforms can.`);
  }
  return { values, samplers };
}

function feedAttributes(gl, program) {
  return Array.from({ length: gl.getProgramParameter(program, gl.ACTIVE_ATTRIBUTES) }, (_, index) => index)
    .map((index) => gl.getActiveAttrib(program, index).name)
    .filter((name) => !name.startsWith('gl_'))
    .map((name) => {
      const location = gl.getAttribLocation(program, name);
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, attributeValues(name), gl.STATIC_DRAW);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 4, gl.FLOAT, false, 0, 0);
      return name;
    });
}

function createTexture(gl, data) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, size, size, 0, gl.RGBA, gl.UNSIGNED_BYTE, data);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  return texture;
}

/** A contender, which also tells the others the `inputs` that it found the program to need. */
export function plainWebgl2(sources) {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2');
  const program = link(gl, sources);
  gl.useProgram(program);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, createTexture(gl, null), 0);
  createTexture(gl, noise);
  gl.viewport(0, 0, size, size);
  gl.clearColor(0, 0, 0, 1);
  const attributes = feedAttributes(gl, program);
  const count = attributes.length > 0 ? gridVertices : 3;
  return {
    inputs: { ...setUniforms(gl, program), attributes, count },
    draw() {
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.drawArrays(gl.TRIANGLES, 0, count);
    },
    read(side) {
      const pixels = new Uint8Array(4 * side * side);
      gl.readPixels(0, 0, side, side, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      return pixels;
    },
  };
}
