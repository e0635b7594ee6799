// Rules that glslang cannot hold a shader to, because the lowering takes away what they are about.
import { limits } from '../contract/limits.js';
import { describePlace, fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { baseType, contains, holdsSamplers, scalarCount, typeName, type Type } from '../tree/data-types.js';
import type { Expression, Qualifiers, Variable } from '../tree/tree.js';
import { rootOf } from '../tree/walk.js';
import type { Parser } from './parser-state.js';

export const precisions = ['lowp', 'mediump', 'highp'];
export const interpolations = ['flat', 'smooth', 'noperspective'];

export function markWritten(parser: Parser, target: Expression): void {
  const root = rootOf(target);
  if (root.kind !== 'variable') return;
  const { variable } = root;
  variable.written = true;
  const { storage } = variable;
  const what = storage === 'uniform' ? 'a uniform' : storage === 'in' ? 'an input' : 'a constant';
  for (let part = target; part !== root; part = part.operands[0]) {
    const readOnly =
      (part.kind === 'member' ? part.member : variable).qualifiers.words.get('readonly') ??
      variable.qualifiers.words.get('readonly');
    if (readOnly)
      fail('glsl/read-only', 'this storage is readonly, so it cannot be changed', part.at, [
        `declared at ${describePlace(readOnly)}`,
      ]);
  }
  if (storage === 'uniform' || storage === 'in' || variable.qualifiers.words.has('const') || storage === 'const') {
    const name = variable.name || root.at.source.text.slice(root.at.offset, root.at.offset + root.at.length);
    const notes = variable.name.startsWith('gl_') ? [] : [`declared at ${describePlace(variable.at)}`];
    parser.report.error('glsl/read-only', `'${name}' is ${what}, so it cannot be changed`, root.at, notes);
  }
}

export function refuseSamplers(at: Span, operands: readonly Expression[]): void {
  for (const { type } of operands) {
    const base = type && baseType(type);
    if (base?.kind === 'struct' && base.block) fail('glsl/type', `the block '${base.name}' is not a value`, at);
    if (base && holdsSamplers(base)) {
      fail('glsl/sampler', `${typeName(type)} can only be indexed, or passed to a function that samples it`, at);
    }
  }
}

export function allowQualifiers(
  qualifiers: Qualifiers,
  place: string,
  words: readonly string[],
  layout: readonly string[] = [],
): void {
  for (const [word, at] of qualifiers.words) {
    if (!words.includes(word) && !precisions.includes(word) && word !== 'precise') {
      fail('glsl/qualifier', `'${word}' does not apply to ${place}`, at);
    }
  }
  for (const [name, { at }] of qualifiers.layout) {
    if (!layout.includes(name)) fail('glsl/qualifier', `the layout '${at.text}' does not apply to ${place}`, at);
  }
}

/** Checks the type of anything that is declared: a variable, a parameter or a member. */
export function checkValueType(parser: Parser, type: Type, qualifiers: Qualifiers, at: Span): void {
  if (baseType(type).kind === 'void') fail('glsl/type', 'only a function can be void', at);
  if (scalarCount(type) > limits.arraySize) {
    fail('limit/program-size', `${typeName(type)} holds more than ${limits.arraySize} numbers`, at);
  }
  checkPrecision(parser, type, qualifiers, at);
}

export function checkPrecision(parser: Parser, type: Type, { words }: Qualifiers, at: Span): void {
  const base = baseType(type);
  const stated = precisions.find((word) => words.has(word));
  if (stated && !(base.kind === 'sampler' || (base.kind === 'numeric' && base.scalar !== 'bool'))) {
    fail('glsl/precision', `${typeName(type)} has no precision`, words.get(stated)!);
  }
  if (!stated && !parser.scope.floatPrecision && base.kind === 'numeric' && base.scalar === 'float') {
    fail('glsl/precision', 'a GLSL ES fragment shader has no default precision for float', at, [
      "add 'precision highp float;' after the '#version' line",
    ]);
  }
}

export function requireSize(type: Type, at: Span): void {
  if (type.kind !== 'array') return;
  if (type.length === 0) fail('glsl/array', 'this array needs a size', at);
  requireSize(type.element, at);
}

const varyingWords = [...interpolations, 'centroid', 'invariant'];

export function isVarying({ stage }: Parser, storage: Variable['storage']): storage is 'in' | 'out' {
  return stage === 'geometry'
    ? storage === 'in' || storage === 'out'
    : storage === (stage === 'vertex' ? 'out' : stage === 'fragment' && 'in');
}

/** Checks a stage's input or output, or a member of a block of them. */
export function checkInterface(
  parser: Parser,
  storage: 'in' | 'out',
  { type, qualifiers, at }: Pick<Variable, 'type' | 'qualifiers' | 'at'>,
): void {
  const place = `a ${parser.stage} ${storage}put`;
  if (parser.stage === 'compute') fail('glsl/qualifier', `a compute stage has no ${storage}puts`, at);
  const varying = isVarying(parser, storage);
  const words = varying ? [...varyingWords, 'varying'] : [storage === 'in' ? 'attribute' : 'invariant'];
  const component = qualifiers.layout.get('component');
  if (component && !varying) fail('unsupported/feature', `'component' is not supported for ${place}`, component.at);
  allowQualifiers(qualifiers, place, [storage, ...words], ['location', varying ? 'component' : 'index']);
  const index = qualifiers.layout.get('index');
  if (index?.value) fail('unsupported/feature', 'dual-source blending is not supported', index.at);

  const base = baseType(type);
  const shapeFits = varying || (base.kind === 'numeric' && (storage === 'in' || base.columns === 1));
  if (!shapeFits || contains(type, (leaf) => leaf.kind !== 'numeric' || leaf.scalar === 'bool')) {
    fail('glsl/type', `${place} cannot be ${typeName(type)}`, at);
  }
  const integral = contains(type, (leaf) => leaf.kind === 'numeric' && leaf.scalar !== 'float');
  if (
    varying &&
    integral &&
    !qualifiers.words.has('flat') &&
    (parser.stage === 'fragment' || (parser.dialect.es && storage === 'out'))
  ) {
    fail('glsl/qualifier', `${place} that holds integers must be 'flat'`, at);
  }
}
