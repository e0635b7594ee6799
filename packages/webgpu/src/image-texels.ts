// Firefox's WebGPU takes neither ImageData nor video, and premultiplies other images on the way, which loses the
// colours under low alpha. Its WebGL does neither, so there we read images through that.
import type { TextureImage } from '@biprism/device';
import type { TextureRegion } from '@biprism/device/backend';

let copiesWell: boolean | undefined;
let reader: WebGL2RenderingContext | null | undefined;

/** Only the refusal can be seen without waiting for the GPU, so it stands for both faults. */
function takesImageData(queue: GPUQueue, corner: GPUTexelCopyTextureInfo): boolean {
  try {
    // The image then overwrites this texel. Chromium warns of an empty copy.
    queue.copyExternalImageToTexture({ source: new ImageData(1, 1) }, corner, [1, 1]);
    return true;
  } catch {
    return false;
  }
}

function readPixels(image: TextureImage, { width, height }: TextureRegion): Uint8Array | undefined {
  if (!reader || reader.isContextLost()) {
    reader = new OffscreenCanvas(1, 1).getContext('webgl2');
    reader?.bindFramebuffer(reader.FRAMEBUFFER, reader.createFramebuffer());
  }
  const gl = reader;
  if (!gl) return undefined;
  const texture = gl.createTexture();
  const pixels = new Uint8Array(4 * width * height);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  gl.deleteTexture(texture);
  return pixels;
}

/** An image's 8-bit RGBA pixels, or `undefined` where the browser is to copy it to `corner` itself. */
export function imageTexels(
  queue: GPUQueue,
  corner: GPUTexelCopyTextureInfo,
  image: TextureImage,
  region: TextureRegion,
): Uint8Array | undefined {
  // A canvas is premultiplied already.
  if ((copiesWell ??= takesImageData(queue, corner)) || 'getContext' in image) return undefined;
  return 'data' in image ? new Uint8Array(image.data) : readPixels(image, region);
}
