import type { CompiledProgram } from '@biprism/device';
import type { SlotTools } from '@biprism/device/backend';

/** The uniform that holds a location's scale and offset. */
export function decodeUniform(location: number): string {
  return `bp_decode${location}`;
}

/**
 * Makes a vertex shader scale and offset some of its inputs before it reads them.
 *
 * @param locations A bit for each.
 */
export function withDecoding(
  { fillProgram, fromFormat1, slotText }: SlotTools,
  given: CompiledProgram,
  locations: number,
): CompiledProgram {
  const program = given.format === 1 ? fromFormat1(given) : given;
  const vertex: Record<string, string> = { start: '' };
  for (let location = 0; locations >> location; location++) {
    if (!(locations & (1 << location))) continue;
    const [slot, decode, stored] = [`input ${location}`, decodeUniform(location), `bp_stored${location}`];
    const declared = slotText(program, 'glsl', 'vertex', slot) ?? '';
    const [type, name] = declared.split(' ');
    vertex[slot] = `${type} ${stored};uniform vec4 ${decode}[2];${declared}`;
    vertex.start += `${name}=${stored}*${type}(${decode}[0])+${type}(${decode}[1]);`;
  }
  return fillProgram(program, { glsl: { vertex } });
}
