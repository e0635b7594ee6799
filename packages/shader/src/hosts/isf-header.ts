// The JSON in the comment that opens an ISF file.
import type { DialectInfo, DialectPass } from '@biprism/device';
import { fail } from '../source/report.js';
import { startOf, type SourceText, type Span } from '../source/source-text.js';
import { parseSize } from './isf-size.js';

export interface IsfInput {
  readonly name: string;
  /** As GLSL spells it. */
  readonly type: string;
  readonly value?: readonly number[];
}

export interface IsfHeader extends Required<Omit<DialectInfo, 'name' | 'macros' | 'lit' | 'encodesLast'>> {
  readonly inputs: readonly IsfInput[];
}

type Json = Readonly<Record<string, unknown>>;

export const headerPattern = /^(?:\s|\/\/.*\n)*\/\*(\s*\{[^]*?)\*\//d;

const types = new Map(
  Object.entries({
    ...{ event: 'bool', bool: 'bool', long: 'int', float: 'float', point2D: 'vec2', color: 'vec4' },
    ...{ image: 'sampler2D', audio: 'sampler2D', audioFFT: 'sampler2D', cube: 'samplerCube' },
  }),
);

const isObject = (value: unknown): value is Json => typeof value === 'object' && !!value && !Array.isArray(value);
const isOn = (value: unknown): boolean => value === true || /^(true|yes)$/i.test(String(value)) || Number(value) > 0;

class HeaderReader {
  readonly json: Json;
  private readonly text: string;
  private readonly offset: number;

  constructor(private readonly source: SourceText) {
    const match =
      headerPattern.exec(source.text) ??
      fail('dialect/header', 'an ISF file starts with a comment that holds JSON', startOf(source), [
        `add one, such as '/*{ "INPUTS": [] }*/'`,
      ]);
    [this.text, this.offset] = [match[1], match.indices![1]![0]];
    // ISF's own hosts let a list end with a comma, and a string run over lines.
    const strict = this.text.replace(/"(?:\\.|[^"\\])*"|,(?=\s*[\]}])/g, (one) =>
      one === ',' ? ' ' : one.replace(/\s/g, ' '),
    );
    try {
      this.json = JSON.parse(strict) as Json;
    } catch (error) {
      const position = Number(/position (\d+)/.exec((error as Error).message)?.[1] ?? this.text.indexOf('{'));
      fail(
        'dialect/header',
        'the ISF header is not valid JSON',
        { source, offset: this.offset + position, length: 1 },
        ['look for a missing comma, quote or bracket'],
      );
    }
  }

  /** Where a key or a string first stands. */
  placeOf(text: unknown): Span {
    const quoted = JSON.stringify(text) ?? '';
    return { source: this.source, offset: this.offset + Math.max(0, this.text.indexOf(quoted)), length: quoted.length };
  }

  /** The objects in a list, or those in a dictionary with each key as its `NAME`. */
  list(key: string): Json[] {
    const value = this.json[key] ?? [];
    const named = (name: string, entry: unknown): unknown => (isObject(entry) ? { NAME: name, ...entry } : entry);
    const entries = isObject(value) ? Object.entries(value).map(([name, entry]) => named(name, entry)) : value;
    // The first version of ISF listed its persistent buffers by name alone.
    const objects = [entries].flat().map((entry) => (typeof entry === 'string' ? { NAME: entry } : entry));
    return objects.every(isObject)
      ? objects
      : fail('dialect/header', `${key} must be a list of objects`, this.placeOf(key));
  }

  name(value: unknown, owner: string): string {
    if (typeof value === 'string' && /^[A-Za-z_]\w*$/.test(value)) return value;
    const problem =
      value === undefined ? `an entry of ${owner} has no NAME` : `${JSON.stringify(value)} cannot name a uniform`;
    return fail('dialect/header', problem, this.placeOf(value ?? owner), ["use letters, digits and '_'"]);
  }

  input({ NAME, TYPE, DEFAULT }: Json): IsfInput {
    const name = this.name(NAME, 'INPUTS');
    const type =
      types.get(TYPE as string) ??
      fail('dialect/header', `the input '${name}' has no TYPE that ISF knows`, this.placeOf(TYPE ?? NAME), [
        `the types are ${[...types.keys()].join(', ')}`,
      ]);
    if (DEFAULT === undefined || DEFAULT === null || type.startsWith('sampler')) return { name, type };
    return { name, type, value: type === 'bool' ? [Number(isOn(DEFAULT))] : [DEFAULT].flat().map(Number) };
  }
}

export function readHeader(source: SourceText): IsfHeader {
  const reader = new HeaderReader(source);
  const inputs = reader.list('INPUTS').map((input) => reader.input(input));
  const imported = reader.list('IMPORTED').map(({ NAME, PATH, TYPE }) => {
    const name = reader.name(NAME, 'IMPORTED');
    const paths = [PATH].flat();
    if (!paths.every((path) => typeof path === 'string'))
      fail('dialect/header', `the imported image '${name}' has no PATH`, reader.placeOf(NAME));
    return { name, type: TYPE === 'cube' ? 'samplerCube' : 'sampler2D', paths };
  });
  const kept = reader.list('PERSISTENT_BUFFERS');
  const variables = ['WIDTH', 'HEIGHT', ...inputs.map(({ name }) => name)];
  const passes = reader.list('PASSES').map((own): DialectPass => {
    const { TARGET, FLOAT, WIDTH, HEIGHT } = { ...kept.find(({ NAME }) => NAME === own.TARGET), ...own };
    const size = (value: unknown): DialectPass['width'] =>
      value === undefined ? undefined : parseSize(String(value), variables, reader.placeOf(value));
    const target = TARGET === undefined ? undefined : reader.name(TARGET, 'PASSES');
    return { target, float: isOn(FLOAT), width: size(WIDTH), height: size(HEIGHT) };
  });
  const buffers = [
    ...passes.flatMap(({ target }) => target ?? []),
    ...kept.map(({ NAME }) => reader.name(NAME, 'PERSISTENT_BUFFERS')),
  ];
  const all = [...inputs, ...imported, ...buffers.map((name) => ({ name, type: 'sampler2D' }))];
  return {
    inputs: all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index),
    passes,
    images: Object.fromEntries(imported.map(({ name, paths }) => [name, paths])),
    events: reader.list('INPUTS').flatMap(({ NAME, TYPE }) => (TYPE === 'event' ? (NAME as string) : [])),
  };
}
