// zlib streams, through the platform's own codec.

function through(bytes: Uint8Array, codec: GenericTransformStream): ReadableStream<Uint8Array> {
  return new Blob([bytes as Uint8Array<ArrayBuffer>]).stream().pipeThrough(codec);
}

export async function deflate(bytes: Uint8Array): Promise<Uint8Array> {
  return new Uint8Array(await new Response(through(bytes, new CompressionStream('deflate'))).arrayBuffer());
}

/** The first `length` bytes, and no more, however far the stream would expand. */
export async function inflate(bytes: Uint8Array, length: number): Promise<Uint8Array> {
  const reader = through(bytes, new DecompressionStream('deflate')).getReader();
  const whole = new Uint8Array(length);
  for (let at = 0; at < length;) {
    const { value } = await reader.read();
    if (!value) throw new Error('its data is cut short');
    whole.set(value.subarray(0, length - at), at);
    at += value.length;
  }
  await reader.cancel().catch(() => {});
  return whole;
}
