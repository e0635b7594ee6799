import type { AttributeInfo, VertexField, VertexFormat } from '@biprism/device';
import { toFloats, vertexCount, type MeshAttribute, type MeshData } from '@biprism/mesh';
import { attributeForInput } from '@biprism/mesh/internal';
import type { Attachments, JobPart } from './job.js';

interface Feed {
  readonly input: AttributeInfo;
  readonly location: number;
  readonly attribute: MeshAttribute;
}

const byLocation = ['position', 'normal', 'uv'];
// So that 16 attributes stay within both the device's 8 streams and its largest stride.
const feedsPerStream = 8;

/** The name of the attribute that feeds an input, in a mesh whose attributes have no locations. */
export function wantedAttribute({ name, location }: AttributeInfo): string {
  return attributeForInput(name) ?? byLocation[location] ?? name;
}

function feedsOf({ attributes }: MeshData, input: AttributeInfo): Feed[] {
  const located = Object.values(attributes).filter(({ location }) => location !== undefined);
  const end = input.location + input.columns * (input.arrayLength ?? 1);
  if (located.length > 0) {
    const within = located.filter(({ location }) => location! >= input.location && location! < end);
    return within.map((attribute) => ({ input, location: attribute.location!, attribute }));
  }
  const name = wantedAttribute(input);
  return Object.hasOwn(attributes, name) ? [{ input, location: input.location, attribute: attributes[name] }] : [];
}

/** Interleaves the values as the 32-bit types that the inputs read, however the mesh stores them. */
function interleave(feeds: readonly Feed[], count: number): { layout: Record<string, VertexField>; data: Int32Array } {
  const stride = feeds.reduce((sum, { attribute }) => sum + attribute.size, 0);
  const integers = new Int32Array(count * stride);
  const layout: Record<string, VertexField> = {};
  let offset = 0;
  for (const { input, location, attribute } of feeds) {
    const { size } = attribute;
    const kind = input.scalar === 'float' ? 'float' : input.scalar === 'int' ? 'sint' : 'uint';
    layout[`location ${location}`] = { format: `${kind}32${size > 1 ? `x${size}` : ''}` as VertexFormat, location };
    // A float holds only 24 bits of an integer.
    const source = attribute.integral && !attribute.byteStride ? attribute.data : toFloats(attribute);
    const target = kind === 'float' ? new Float32Array(integers.buffer) : integers;
    for (let vertex = 0; vertex < count; vertex++) {
      for (let i = 0; i < size; i++) target[vertex * stride + offset + i] = source[vertex * size + i];
    }
    offset += size;
  }
  return { layout, data: integers };
}

/** The mesh as the page draws it, and the inputs that it has nothing for. */
export function bindMesh(
  mesh: MeshData,
  inputs: readonly AttributeInfo[],
  attachments: Attachments,
): { part: JobPart; unfed: AttributeInfo[] } {
  const feeds = inputs.flatMap((input) => feedsOf(mesh, input));
  const vertices = vertexCount(mesh);
  const streams = [];
  for (let start = 0; start < feeds.length; start += feedsPerStream) {
    const { layout, data } = interleave(feeds.slice(start, start + feedsPerStream), vertices);
    streams.push({ layout, url: attachments.add(data) });
  }
  const commands = mesh.commands.map(({ primitive, indices, first = 0, count, baseVertex, restart }) => ({
    primitive,
    indices: indices && attachments.add(new Uint32Array(indices)),
    first,
    count: count ?? (indices?.length ?? vertices) - first,
    baseVertex,
    restart,
  }));
  return { part: { streams, commands }, unfed: inputs.filter((input) => !feeds.some((feed) => feed.input === input)) };
}
