import type { ScalarType } from '@biprism/device';
import { limits } from '../contract/limits.js';
import { builtinSources } from '../parse/legacy-variables.js';
import { describePlace, type Report } from '../source/report.js';
import { suggest } from '../source/suggest.js';
import { assign, builtin, element, field, literal, use } from '../tree/build.js';
import { innerArrayOf, sameType, shareSizes, typeName } from '../tree/data-types.js';
import type { Expression, Shader, Statement, Variable } from '../tree/tree.js';
import { blockTypeOf } from './uniforms.js';
import { vectorsIn, type Vector } from './vectors.js';

/** One location between the stages. */
export interface VaryingSlot {
  readonly scalar: ScalarType;
  rows: number;
  readonly flat: boolean;
  readonly centroid: boolean;
  readonly parts: VaryingPart[];
}

export interface VaryingPart {
  /** The value in the vertex stage, and its place in the fragment stage. */
  readonly written: Expression;
  readonly read: Expression;
  /** The components of the slot that it takes. */
  readonly letters: string;
  readonly noperspective: boolean;
}

interface Connection {
  readonly written: Expression;
  readonly input: Vector;
  readonly variable: Variable;
}

const linkName = ({ name, type }: Variable): string => blockTypeOf(type)?.name ?? name;
const locationOf = ({ qualifiers: { layout } }: Variable): string | undefined =>
  layout.get('location') && `${layout.get('location')!.value} ${layout.get('component')?.value ?? 0}`;
const vectorsOf = (variable: Variable): Vector[] => vectorsIn(use(variable), variable.qualifiers.words);

/** Pairs each input that a stage reads with its output. Without a stage before, every input counts as written. */
function connect(writer: Shader | undefined, reader: Shader, report: Report): [output: Variable, input: Variable][] {
  const outputs = writer?.globals.filter(({ storage, system }) => storage === 'out' && !system) ?? [];
  return reader.globals.flatMap((declared): [Variable, Variable][] => {
    if (declared.storage !== 'in' || declared.system) return [];
    const { type } = declared;
    const input =
      reader.stage === 'geometry' && type.kind === 'array'
        ? { ...declared, type: innerArrayOf(type.element)?.type ?? type.element }
        : declared;
    const output = writer ? findOutput(input, outputs) : input;
    const isBuiltin = input.name.startsWith('gl_');
    if (output && !isBuiltin && !blockTypeOf(input.type)) shareSizes(output.type, input.type);
    if (writer && output && !isBuiltin && !checkMatch(output, input, writer, reader, report)) return [];
    if (!reader.used.has(declared)) return [];
    if (output && (!writer || output.written)) return [[output, declared]];
    const notes = output
      ? [`declared at ${describePlace(output.at)}, but never assigned`]
      : suggest(linkName(input), outputs.map(linkName));
    const message = `nothing writes the ${reader.stage} input '${linkName(input)}', so it reads zero`;
    report.warn('link/unwritten-input', message, input.at, notes);
    return [];
  });
}

/** The code that copies the vertex stage's outputs to one element of each geometry input. */
export function connectGeometryInputs(
  vertex: Shader,
  geometry: Shader,
  index: Expression,
  report: Report,
): Statement[] {
  return connect(vertex, geometry, report).flatMap(([output, input]) => {
    const written = vectorsOf(output);
    const own = element(use(input), index);
    const row = innerArrayOf(own.type);
    const read = vectorsIn(row ? field(own, row) : own, input.qualifiers.words);
    return read.map(({ access }, place) => assign(access, written[place].access));
  });
}

/** Only what the fragment stage reads gets a slot. */
export function linkVaryings(vertex: Shader | undefined, fragment: Shader, report: Report): VaryingSlot[] {
  const connections = connect(vertex, fragment, report).flatMap(([output, variable]) => {
    const written = vectorsOf(output);
    if (!variable.name.startsWith('gl_'))
      return vectorsOf(variable).map((input, index): Connection => ({
        written: written[index].access,
        input,
        variable,
      }));
    // The stages size a built-in array each for itself, either may make a colour flat, and OpenGL clamps colours.
    const words = new Map([...output.qualifiers.words, ...variable.qualifiers.words]);
    const bounds = [0, 1].map((bound) => literal(output.at, 'float', bound));
    const sent = (access: Expression): Expression =>
      variable.name.endsWith('Color') ? builtin(output.at, 'clamp', access.type, [access, ...bounds]) : access;
    return vectorsOf(variable)
      .slice(0, written.length)
      .map((input, index): Connection => ({
        written: sent(written[index].access),
        input: { ...input, words },
        variable,
      }));
  });

  // WGSL needs one more for the coordinate within a point.
  const limit = limits.varyings - Number([...fragment.used.keys()].some(({ name }) => name === 'gl_PointCoord'));
  if (connections.length <= limit) return connections.map((connection) => add(emptySlot(connection), connection));
  return pack(connections, limit, report);
}

function findOutput(input: Variable, outputs: readonly Variable[]): Variable | undefined {
  if (Object.hasOwn(builtinSources, input.name)) return outputs.find(({ name }) => name === builtinSources[input.name]);
  const location = locationOf(input);
  const isBlock = ({ type }: Variable): boolean => blockTypeOf(type) !== undefined;
  return (
    outputs.find((output) => location !== undefined && locationOf(output) === location) ??
    outputs.find(
      (output) =>
        linkName(output) === linkName(input) &&
        isBlock(output) === isBlock(input) &&
        (location === undefined || locationOf(output) === undefined),
    )
  );
}

function checkMatch(output: Variable, input: Variable, writer: Shader, reader: Shader, report: Report): boolean {
  const source = writer.geometry?.input ? 'geometry' : 'vertex';
  const subject = `${reader.stage} input '${linkName(input)}'`;
  const notes = [`written at ${describePlace(output.at)}`];
  const [read, written] = [vectorsOf(input), vectorsOf(output)];
  // Blocks that meet by location may differ in their names.
  const sameShape = read.length === written.length && read.every(({ type }, index) => type === written[index].type);
  if (
    linkName(input) !== linkName(output) && blockTypeOf(input.type) ? !sameShape : !sameType(input.type, output.type)
  ) {
    const [here, there] = [typeName(input.type), typeName(output.type)];
    const problem =
      here === there
        ? `has other members than the ${source} stage writes`
        : `is ${here}, but the ${source} stage writes ${there}`;
    report.error('link/type-mismatch', `${subject} ${problem}`, input.at, notes);
    return false;
  }
  const mode = ({ words }: Vector): string => ['flat', 'noperspective'].find((word) => words.has(word)) ?? 'smooth';
  const index = read.findIndex((vector, place) => mode(vector) !== mode(written[place]));
  const { es, version } = reader.dialect;
  if (index >= 0 && reader.stage === 'fragment' && (es || version < 440)) {
    const message = `${subject} is ${mode(read[index])}, but the ${source} stage declares it ${mode(written[index])}`;
    if (es) report.error('link/interpolation', message, input.at, notes);
    else report.warn('link/interpolation', message, input.at, [...notes, "the fragment stage's qualifier is used"]);
  }
  return true;
}

function emptySlot({ input: { type, words } }: Connection): VaryingSlot {
  const flat = words.has('flat') || type.scalar !== 'float';
  return { scalar: type.scalar, rows: 0, flat, centroid: !flat && words.has('centroid'), parts: [] };
}

function add(slot: VaryingSlot, { written, input }: Connection): VaryingSlot {
  const letters = 'xyzw'.slice(slot.rows, (slot.rows += input.type.rows));
  slot.parts.push({ written, read: input.access, letters, noperspective: input.words.has('noperspective') });
  return slot;
}

/** Lets narrow varyings share a location, widest first. */
function pack(connections: readonly Connection[], limit: number, report: Report): VaryingSlot[] {
  const slots: VaryingSlot[] = [];
  for (const connection of connections.toSorted((a, b) => b.input.type.rows - a.input.type.rows)) {
    const fresh = emptySlot(connection);
    const shared = slots.find(
      ({ scalar, flat, centroid, rows }) =>
        scalar === fresh.scalar &&
        flat === fresh.flat &&
        centroid === fresh.centroid &&
        rows + connection.input.type.rows <= 4,
    );
    if (!shared && slots.push(fresh) > limit) {
      const { variable } = connection;
      report.error(
        'limit/interface',
        `no room for the varying '${linkName(variable)}': the limit is ${limit} vectors`,
        variable.at,
      );
      break;
    }
    add(shared ?? fresh, connection);
  }
  return slots;
}
