import type { AttributeInfo, OutputInfo } from '@biprism/device';
import { limits } from '../contract/limits.js';
import { describePlace, type Report } from '../source/report.js';
import { use } from '../tree/build.js';
import { baseType, range, scalarCount, type NumericType } from '../tree/data-types.js';
import type { Shader, Variable } from '../tree/tree.js';
import { vectorsIn, type Vector } from './vectors.js';

/** An attribute or a colour output, with a vector for each of its locations. */
export interface Located {
  readonly variable: Variable;
  readonly location: number;
  readonly vectors: readonly Vector[];
}

/** The attributes that the shader reads, in order of location. */
export function locateAttributes(vertex: Shader, report: Report): Located[] {
  const declared = vertex.globals.filter(({ storage, system }) => storage === 'in' && !system);
  const read = declared.filter((variable) => vertex.used.has(variable));
  // An unread attribute keeps its place while there is room, so that commenting out a line moves no other.
  const roomy = assign(declared);
  const fits = roomy.every(({ location, vectors }) => location + vectors.length <= limits.attributes);
  const located = fits ? roomy.filter(({ variable }) => read.includes(variable)) : assign(read);
  return checked(located, 'attribute', limits.attributes, report);
}

export function locateOutputs(fragment: Shader, report: Report): Located[] {
  const declared = fragment.globals.filter(({ storage, system }) => storage === 'out' && !system);
  const builtin = declared.find(({ name, written }) => name.startsWith('gl_') && written);
  const rival = builtin && declared.find((other) => other !== builtin && other.written);
  if (rival)
    report.error('link/location', `a shader cannot write both '${builtin.name}' and '${rival.name}'`, rival.at);
  if (fragment.dialect.es && declared.length > 1) {
    const unplaced = declared.find(
      ({ name, qualifiers }) => !name.startsWith('gl_') && !qualifiers.layout.has('location'),
    );
    if (unplaced)
      report.error(
        'link/location',
        `with several outputs, '${unplaced.name}' needs a 'layout(location = …)'`,
        unplaced.at,
      );
  }
  // An output that is never written takes no location from one that is.
  const placed = declared.filter(({ written, qualifiers }) => written || qualifiers.layout.has('location'));
  const located = checked(assign(builtin ? [builtin] : placed), 'output', limits.outputs, report);
  const last = located.at(-1);
  const count = last ? last.location + last.vectors.length : 0;
  if (count > limits.guaranteedOutputs && count <= limits.outputs) {
    const message = `the outputs need ${count} colour attachments, and WebGL2 guarantees only ${limits.guaranteedOutputs}`;
    report.warn('limit/portability', message, last!.variable.at);
  }
  return located;
}

/** Stated locations stand, then the usual ones of built-in attributes. The others take the lowest free ones, in order of declaration. */
function assign(variables: readonly Variable[]): Located[] {
  const taken = new Set<number>();
  const stated = (variable: Variable): number | undefined => variable.qualifiers.layout.get('location')?.value;
  const rank = (variable: Variable): number =>
    stated(variable) !== undefined ? 0 : variable.usualLocation !== undefined ? 1 : 2;
  return variables
    .toSorted((a, b) => rank(a) - rank(b))
    .map((variable) => {
      const vectors = vectorsIn(use(variable), variable.qualifiers.words);
      const { usualLocation = 0 } = variable;
      let location = stated(variable) ?? (taken.has(usualLocation) ? 0 : usualLocation);
      while (stated(variable) === undefined && vectors.some((_, index) => taken.has(location + index))) location++;
      for (const index of range(vectors.length)) taken.add(location + index);
      return { variable, location, vectors };
    })
    .sort((a, b) => a.location - b.location);
}

function checked(located: Located[], noun: string, limit: number, report: Report): Located[] {
  located.forEach(({ variable: { name, at }, location, vectors }, index) => {
    const before = located[index - 1];
    const last = location + vectors.length - 1;
    if (last >= limit) {
      report.error('limit/interface', `the ${noun} '${name}' needs location ${last}, and the last is ${limit - 1}`, at);
    } else if (before && before.location + before.vectors.length > location) {
      report.error(
        'link/location',
        `the ${noun}s '${before.variable.name}' and '${name}' share location ${location}`,
        at,
        [`'${before.variable.name}' is declared at ${describePlace(before.variable.at)}`],
      );
    }
  });
  return located;
}

export function describeAttribute({ variable: { name, type }, location }: Located): AttributeInfo {
  const { scalar, columns, rows } = baseType(type) as NumericType;
  const array = type.kind === 'array' && { arrayLength: scalarCount(type) / (columns * rows) };
  return { name, location, scalar, columns, rows, ...array };
}

export function describeOutputs({ variable, location, vectors }: Located): OutputInfo[] {
  return vectors.map(({ type }, index) => ({
    name: variable.type.kind === 'array' ? `${variable.name}[${index}]` : variable.name,
    location: location + index,
    scalar: type.scalar,
  }));
}
