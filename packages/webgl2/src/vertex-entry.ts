/** The uniform that holds a location's scale and offset. */
export function decodeUniform(location: number): string {
  return `bp_decode${location}`;
}

/**
 * Makes a vertex shader scale and offset some of its inputs before it reads them.
 *
 * @param locations A bit for each.
 */
export function withDecoding(source: string, locations: number): string {
  const input = /^layout\(location = (\d+)\) +in +(?:highp )?(\w+) (\w+);$/gm;
  return source.replace(input, (declaration: string, location: string, type: string, name: string) => {
    if (!(locations & (1 << Number(location)))) return declaration;
    const decode = decodeUniform(Number(location));
    // A macro is not expanded again inside itself.
    const macro = `#define ${name} (${name} * ${type}(${decode}[0]) + ${type}(${decode}[1]))`;
    return `${declaration}\nuniform vec4 ${decode}[2];\n${macro}`;
  });
}
