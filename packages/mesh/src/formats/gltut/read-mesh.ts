import { fromHalf, toHalf } from '@biprism/device/backend';
import type { XmlElement } from '@rgrove/parse-xml';
import { quote } from '../../io/mesh-error.js';
import { decodeText, narrowText, type FileData } from '../../io/text.js';
import type { AttributeArray, MeshAttribute, MeshCommand, MeshData, Primitive } from '../../mesh.js';
import { childElements, localName, XmlFile, type NumberRange } from './xml.js';

interface ValueType extends NumberRange {
  readonly normalized?: boolean;
  create(values: number[]): AttributeArray;
}

const indexTypes = {
  uint: { min: 0, max: 2 ** 32 - 1, whole: true, create: (values: number[]) => new Uint32Array(values) },
  ushort: { min: 0, max: 65535, whole: true, create: (values: number[]) => new Uint16Array(values) },
  ubyte: { min: 0, max: 255, whole: true, create: (values: number[]) => new Uint8Array(values) },
};

const integerTypes: Record<string, ValueType> = {
  int: { min: -(2 ** 31), max: 2 ** 31 - 1, whole: true, create: (values) => new Int32Array(values) },
  short: { min: -32768, max: 32767, whole: true, create: (values) => new Int16Array(values) },
  byte: { min: -128, max: 127, whole: true, create: (values) => new Int8Array(values) },
  ...indexTypes,
};

const attributeTypes: Record<string, ValueType> = {
  float: { min: -3.4028235e38, max: 3.4028235e38, whole: false, create: (values) => new Float32Array(values) },
  half: { min: -65504, max: 65504, whole: false, create: (values) => Float32Array.from(values, roundToHalf) },
  ...integerTypes,
  ...Object.fromEntries(
    Object.entries(integerTypes).map(([name, type]) => [`norm-${name}`, { ...type, normalized: true }]),
  ),
};

const primitives: Record<string, Primitive> = {
  triangles: 'triangles',
  'tri-strip': 'triangle-strip',
  'tri-fan': 'triangle-fan',
  lines: 'lines',
  'line-strip': 'line-strip',
  'line-loop': 'line-loop',
  points: 'points',
};

const usualNames: Record<number, string> = { 0: 'position', 1: 'color', 2: 'normal', 5: 'uv' };

/**
 * Reads a mesh in the XML format of *Learning Modern 3D Graphics Programming*. Each attribute carries its `location`.
 * Those at 0, 1, 2 and 5 are named `position`, `color`, `normal` and `uv`, and the others `attribute3` and so on.
 * The winding stays as in the file, and the mesh is marked `clockwise`, which is the book's habit.
 *
 * @example
 * const ship = readGltutMesh(await readFile('Ship.xml'), { name: 'Ship.xml' });
 */
export function readGltutMesh(source: FileData, options: { readonly name?: string } = {}): MeshData {
  const xml: XmlFile = new XmlFile(decodeText(narrowText(source)), options.name ?? 'gltut mesh');
  const { root } = xml;
  if (localName(root) !== 'mesh') xml.fail(root, `the root element is <${root.name}>, but a gltut mesh has <mesh>.`);
  const children = childElements(root);
  const named = (...names: string[]): XmlElement[] => children.filter((child) => names.includes(localName(child)));
  for (const child of children) {
    if (['attribute', 'vao', 'indices', 'arrays'].includes(localName(child))) continue;
    xml.fail(child, `<${child.name}> is unknown. A mesh holds <attribute>, <vao>, <indices> and <arrays>.`);
  }

  const attributes: Record<string, MeshAttribute> = {};
  let vertices: number | undefined;
  for (const element of named('attribute')) {
    const location = xml.integer(element, 'index', 0, 15);
    if (attributes[nameAt(location)]) xml.fail(element, `attribute ${location} is given twice.`);
    const attribute = readAttribute(xml, element);
    const count = attribute.data.length / attribute.size;
    vertices ??= count;
    if (count !== vertices) {
      xml.fail(element, `attribute ${location} has ${count} vertices, but those before it have ${vertices}.`);
    }
    attributes[nameAt(location)] = { ...attribute, location };
  }
  if (vertices === undefined) xml.fail(root, 'the mesh has no <attribute>.');

  const sets = new Map<string, string[]>();
  for (const element of named('vao')) {
    const name = xml.text(element, 'name');
    if (sets.has(name)) xml.fail(element, `two <vao> elements are named ${quote(name)}.`);
    sets.set(name, readSources(xml, element, attributes));
  }

  const commands = named('indices', 'arrays').map((element) => readCommand(xml, element, vertices));
  if (commands.length === 0) xml.fail(root, 'the mesh draws nothing. Add <indices> or <arrays>.');
  return { attributes, commands, clockwise: true, ...(sets.size > 0 && { attributeSets: Object.fromEntries(sets) }) };
}

function nameAt(location: number): string {
  return usualNames[location] ?? `attribute${location}`;
}

function roundToHalf(value: number): number {
  return fromHalf(toHalf(value));
}

function readAttribute(xml: XmlFile, element: XmlElement): MeshAttribute {
  const size = xml.integer(element, 'size', 1, 4);
  const type = xml.choice(element, 'type', attributeTypes);
  const integral = 'integral' in element.attributes && xml.choice(element, 'integral', { true: true, false: false });
  if (integral && (!type.whole || type.normalized)) {
    xml.fail(element, `integral="true" needs a plain integer type, not ${element.attributes.type}.`);
  }
  const values = xml.numbers(element, type);
  if (values.length === 0) xml.fail(element, 'the attribute holds no numbers.');
  if (values.length % size) xml.fail(element, `${values.length} numbers do not divide into vertices of size ${size}.`);
  return {
    data: type.create(values),
    size,
    ...(type.normalized && { normalized: true }),
    ...(integral && { integral }),
  };
}

function readSources(xml: XmlFile, vao: XmlElement, attributes: Record<string, MeshAttribute>): string[] {
  return childElements(vao).map((source) => {
    if (localName(source) !== 'source') xml.fail(source, `<vao> holds only <source>, not <${source.name}>.`);
    const location = xml.integer(source, 'attrib', 0, 15);
    return attributes[nameAt(location)] ? nameAt(location) : xml.fail(source, `the mesh has no attribute ${location}.`);
  });
}

function readCommand(xml: XmlFile, element: XmlElement, vertices: number): MeshCommand {
  const primitive = xml.choice(element, 'cmd', primitives);
  if (localName(element) === 'arrays') {
    const first = xml.integer(element, 'start', 0, 2 ** 32 - 1);
    const count = xml.integer(element, 'count', 1, 2 ** 32 - 1);
    if (first + count > vertices) {
      xml.fail(element, `start ${first} and count ${count} need ${first + count} vertices, of ${vertices}.`);
    }
    return { primitive, first, count };
  }
  const type = xml.choice(element, 'type', indexTypes);
  const restart = 'prim-restart' in element.attributes ? xml.integer(element, 'prim-restart', 0, 2 ** 32 - 1) : -1;
  const values = xml.numbers(element, type, (index) =>
    index < vertices || index === restart ? undefined : `an index names vertex ${index}, of ${vertices} (from 0).`,
  );
  if (values.length === 0) xml.fail(element, '<indices> holds no numbers.');
  return { primitive, indices: type.create(values), ...(restart >= 0 && restart <= type.max && { restart }) };
}
