// Writes a vertex entry point for what WebGPU cannot fetch itself. It reads such attributes from storage buffers,
// decodes them, and calls the program's `bp_vertex`.
import type { AttributeBinding, AttributeSource, VertexFormatInfo } from '@biprism/device/backend';
import { vectorType } from './formats.js';

/** A point with a size is drawn as two triangles. */
export const verticesPerQuad = 6;

/** Each attribute has this many `vec4`s of settings: its first byte, its scale or constant, and its offset. */
export const settingsPerAttribute = 3;

function componentCode(buffer: string, format: VertexFormatInfo, component: number, scalar: string): string {
  const bits = format.componentBits[component];
  const packed = format.bits === 10;
  const at = packed ? 'at' : `(at + ${component * format.alignment}u)`;
  const word = `${buffer}[${at} / 4u]`;
  const shift = packed ? `${component * 10}u` : `${at} % 4u * 8u`;
  const integer = `extractBits(${format.signed ? `bitcast<i32>(${word})` : word}, ${shift}, ${bits}u)`;
  if (format.kind === 'float') return bits === 32 ? `bitcast<f32>(${word})` : `unpack2x16float(${integer}).x`;
  if (scalar !== 'float') return integer;
  if (!format.normalized) return `f32(${integer})`;
  return `max(f32(${integer}) / ${2 ** (format.signed ? bits - 1 : bits) - 1}.0, -1.0)`;
}

function pullFunction(index: number, binding: number, { scalar }: AttributeBinding, source: AttributeSource): string {
  const { format, stride } = source;
  const components = ['0', '0', '0', '1'].map((missing, component) =>
    component < format.components ? componentCode(`bp_buffer${binding}`, format, component, scalar) : missing,
  );
  return `fn bp_pull${index}(record: u32) -> ${vectorType(scalar)} {
  let at = bp_settings[${index * settingsPerAttribute}].x + record * ${stride}u;
  return ${vectorType(scalar)}(${components.join(', ')});
}`;
}

/**
 * @param bindings By attribute: the binding of its storage buffer, or `undefined` where it needs none.
 * @param words The settings, where they come in no buffer.
 */
export function vertexEntry(
  attributes: readonly AttributeBinding[],
  bindings: readonly (number | undefined)[],
  quads: boolean,
  words: Uint32Array | false,
): string {
  const settings = `array<vec4u, ${attributes.length * settingsPerAttribute || 1}>`;
  // No constant, whose bits would be refused where they are those of an infinite float.
  const declarations = new Set([
    words
      ? `var<private> bp_settings = ${settings}(${words.join().replace(/(\d+,\d+,\d+,\d+)/g, 'vec4u($1)')});`
      : `@group(2) @binding(0) var<uniform> bp_settings: ${settings};`,
  ]);
  const parameters = ['@builtin(vertex_index) index: u32', '@builtin(instance_index) instance: u32'];
  const values = attributes.map((attribute, index) => {
    const { location, scalar, source } = attribute;
    const type = vectorType(scalar);
    const setting = (slot: number): string => `bitcast<${type}>(bp_settings[${index * settingsPerAttribute + slot}])`;
    const binding = bindings[index];
    if (!source) return setting(1);
    let value = `input${location}`;
    if (binding === undefined) parameters.push(`@location(${location}) ${value}: ${type}`);
    else {
      declarations.add(`@group(2) @binding(${binding}) var<storage> bp_buffer${binding}: array<u32>;`);
      declarations.add(pullFunction(index, binding, attribute, source));
      value = `bp_pull${index}(${source.divisor ? `instance / ${source.divisor}u` : 'vertex'})`;
    }
    return source.decode ? `${value} * ${setting(1)} + ${setting(2)}` : value;
  });
  // The bits of 0x16 and 0x34 are the x and y of the corners of two counter-clockwise triangles.
  const corner = `vec2f((vec2u(0x16u, 0x34u) >> vec2u(index % ${verticesPerQuad}u)) & vec2u(1u)) * 2.0 - 1.0`;
  return `
${[...declarations].join('\n')}
@vertex fn bp_adapted(${parameters.join(', ')}) -> bp_Output {
  let vertex = index / ${quads ? verticesPerQuad : 1}u;
  return bp_vertex(${['i32(vertex)', 'i32(instance)', quads ? corner : 'vec2f()', ...values].join(', ')});
}`;
}
