const signatures: readonly [RegExp, string][] = [
  [/^\x89PNG\r\n/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^.{4}ftypavi[fs]/s, 'image/avif'],
  [/^\xabKTX 20/, 'image/ktx2'],
  [/^GIF8/, 'image/gif'],
  [/^BM/, 'image/bmp'],
  [/^DDS /, 'image/vnd-ms.dds'],
  [/^(II\*\0|MM\0\*)/, 'image/tiff'],
];

/** By content, since names lie and servers answer a missing image with a page. Only TGA has no signature. */
export function imageType(data: Uint8Array, name: string): string | undefined {
  const head = String.fromCharCode(...data.subarray(0, 12));
  const found = signatures.find(([signature]) => signature.test(head));
  return found?.[1] ?? (/\.tga$/i.test(name) && data[1] <= 1 ? 'image/x-tga' : undefined);
}
