import { hold, pause } from './contexts.js';
import type { Gl } from './handles.js';

/** Polls a fence, as blocking on the GPU would stall the page. */
export async function waitForGpu(gl: Gl): Promise<void> {
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  const letGo = hold(gl);
  gl.flush();
  while (fence && !gl.isContextLost() && gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED) await pause();
  // A task later, as the caller has yet to copy its bytes.
  setTimeout(letGo);
  if (gl.isContextLost()) throw new DOMException();
  gl.deleteSync(fence);
}

/** @param fill Copies into the buffer that is bound to `PIXEL_PACK_BUFFER`. */
export async function readBack(gl: Gl, size: number, fill: () => void): Promise<ArrayBuffer> {
  const staging = gl.createBuffer();
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, staging);
  gl.bufferData(gl.PIXEL_PACK_BUFFER, size, gl.STREAM_READ);
  fill();
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
  await waitForGpu(gl);
  const bytes = new Uint8Array(size);
  gl.bindBuffer(gl.COPY_READ_BUFFER, staging);
  gl.getBufferSubData(gl.COPY_READ_BUFFER, 0, bytes);
  gl.deleteBuffer(staging);
  return bytes.buffer;
}
