import {
  VertexLayout,
  type DeviceBuffer,
  type VertexArrayOptions,
  type VertexFormat,
  type VertexStream,
} from '@biprism/device';
import { fail, suggest } from '@biprism/device/backend';
import { attributeForInput, type AttributeArray, type MeshAttribute } from '@biprism/mesh';
import type { Mesh } from '../graph/mesh.js';

function formatOf({ data, size, normalized, encoding }: MeshAttribute): VertexFormat {
  if (encoding === 'snorm10-10-10-2') return encoding;
  const type = data[Symbol.toStringTag];
  const kind = type[0] === 'F' ? 'float' : `${type[0] === 'U' ? 'u' : 's'}${normalized ? 'norm' : 'int'}`;
  return `${encoding ?? kind + data.BYTES_PER_ELEMENT * 8}${size > 1 ? `x${size}` : ''}` as VertexFormat;
}

function streamOf(input: string, attribute: MeshAttribute, buffer: DeviceBuffer): VertexStream {
  const { data, size, encoding, scale, offset } = attribute;
  const stride = attribute.byteStride ?? (encoding === 'snorm10-10-10-2' ? 4 : size * data.BYTES_PER_ELEMENT);
  const decode = scale || offset ? { scale: scale ?? [], offset: offset ?? [] } : undefined;
  const layout = new VertexLayout({ [input]: { format: formatOf(attribute), decode } }, { stride });
  return { layout, buffer, offset: attribute.byteOffset };
}

function usableNames({ geometry, attributeSet }: Mesh): readonly string[] {
  const { attributes, attributeSets = {} } = geometry.data;
  if (attributeSet === undefined) return Object.keys(attributes);
  if (!Object.hasOwn(attributeSets, attributeSet)) {
    const hint = suggest(attributeSet, Object.keys(attributeSets));
    fail('geometry/attribute-set', geometry.subject, `no attribute set "${attributeSet}". ${hint}`);
  }
  return attributeSets[attributeSet].filter((name) => Object.hasOwn(attributes, name));
}

/** Feeds each input of a mesh's program: as the material maps it, else by location, name or common meaning. */
export function describeVertices(mesh: Mesh, bufferOf: (data: AttributeArray) => DeviceBuffer): VertexArrayOptions {
  const { geometry, material } = mesh;
  const { attributes } = geometry.data;
  const names = usableNames(mesh);
  const mapped = new Map(Object.entries(material.settings.attributes ?? {}));
  const byName = (wanted: unknown): string | undefined => names.find((name) => name === wanted);
  const streams: VertexStream[] = [];
  const constants: Record<string, readonly number[]> = {};

  for (const input of material.program.reflection.attributes) {
    const given = mapped.get(input.name);
    if (typeof given === 'object') {
      constants[input.name] = given;
      continue;
    }
    const located = names.find((name) => attributes[name].location === input.location);
    const name = given ? byName(given) : (located ?? byName(input.name) ?? byName(attributeForInput(input.name)));
    if (name === undefined) {
      const problem = `no attribute feeds the input "${input.name}" of ${material.program.name}`;
      const fix = `Name one, or a constant, in the attributes option of ${material.subject}.`;
      fail(
        'vertex/missing',
        geometry.name ? geometry.subject : mesh.subject,
        `${problem}. ${fix} ${suggest(given ?? input.name, names)}`,
      );
    }
    streams.push(streamOf(input.name, attributes[name], bufferOf(attributes[name].data)));
  }

  // A program without inputs still draws as many vertices as the geometry has.
  if (streams.length === 0 && names.length > 0) {
    const spare = attributes[names[0]];
    streams.push(streamOf('', spare, bufferOf(spare.data)));
  }
  return { streams, constants, label: geometry.name };
}
