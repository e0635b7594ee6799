/** Every contender waits for the GPU in the same way: a read on WebGL2, and the queue on WebGPU. */
export function finisher(canvas, backend) {
  if (backend === 'webgpu') {
    return () => canvas.getContext('webgpu').getConfiguration().device.queue.onSubmittedWorkDone();
  }
  const gl = canvas.getContext('webgl2');
  const pixel = new Uint8Array(4);
  return () => {
    const bound = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound);
  };
}
