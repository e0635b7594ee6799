import type { CompiledProgram } from '@biprism/device';
import type { Gl } from './handles.js';

/**
 * Starts to compile and link. The page waits for that only when it asks about the result.
 *
 * @param captured The outputs that transform feedback keeps.
 */
export function startLink(gl: Gl, glsl: CompiledProgram['glsl'], captured?: readonly string[]): WebGLProgram {
  const program = gl.createProgram();
  const attach = (type: number, text = ''): void => {
    const shader = gl.createShader(type);
    if (!shader) return;
    gl.shaderSource(shader, text);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  };
  attach(gl.VERTEX_SHADER, glsl.vertex);
  attach(gl.FRAGMENT_SHADER, glsl.fragment);
  if (captured) gl.transformFeedbackVaryings(program, [...captured], gl.INTERLEAVED_ATTRIBS);
  gl.linkProgram(program);
  return program;
}
