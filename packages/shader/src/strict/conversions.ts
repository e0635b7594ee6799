// Implicit conversions came in steps: to float in 1.20, to uint in 4.00, and of a returned value in 4.20.
import { commonScalar, textureFunction } from '../tree/builtin-functions.js';
import { numeric, sameType, typeName, type NumericType, type Type } from '../tree/data-types.js';
import { converts } from '../tree/infer.js';
import type { Expression, ExpressionOf, Signature, Statement } from '../tree/tree.js';
import { features } from './features.js';
import type { Availability, StatedVersion } from './stated-version.js';
import { everyStatement, isIntegral } from './tree-queries.js';

/** The functions that take floats alone before 1.30, and integers too from then on. */
const laterOnIntegers = /^(abs|sign|min|max|clamp)$/;
const comparisons = /^((less|greater)Than(Equal)?|equal|notEqual)$/;

export function checkConversions(body: readonly Statement[], stated: StatedVersion): void {
  const checker = new ConversionChecker(stated);
  for (const item of everyStatement(body)) checker.statement(item);
}

class ConversionChecker {
  /** Those that are declared so far, by name. */
  private readonly overloads = new Map<string, Set<Signature>>();
  private returns?: Type;

  constructor(private readonly stated: StatedVersion) {}

  statement(item: Statement): void {
    const [value] = item.expressions;
    if (item.kind === 'function') {
      const { signature } = item;
      this.returns = signature.returns;
      this.overloads.set(signature.name, (this.overloads.get(signature.name) ?? new Set<Signature>()).add(signature));
    } else if (item.kind === 'declaration') {
      // In GLSL ES the parser has refused this already.
      if (value && !this.stated.es) this.convert(value, item.variable.type);
    } else if (item.kind === 'jump' && value) this.convert(value, this.returns, features.convertedResult);
    else if (item.kind === 'switch') {
      const labels = item.body.filter(({ kind }) => kind === 'case').flatMap(({ expressions }) => expressions);
      for (const label of labels) this.unify([label, value]);
    }
    for (const expression of item.expressions) this.expression(expression);
  }

  private expression(expression: Expression): void {
    const { type, operands } = expression;
    for (const operand of operands) this.expression(operand);
    switch (expression.kind) {
      case 'binary':
        if (/^(,|(<<|>>)=?)$/.test(expression.operator)) return;
        return expression.operator === '=' ? this.convert(operands[1], operands[0].type) : this.unify(operands);
      case 'conditional':
        return this.unify(operands.slice(1));
      case 'index':
        return this.convert(operands[1], operands[1].type);
      case 'construct':
        return operands.forEach((operand, index) => {
          if (type?.kind === 'array') this.convert(operand, type.element);
          else if (type?.kind === 'struct') this.convert(operand, type.members[index]?.type);
        });
      case 'call':
        return this.call(expression);
      case 'builtin':
        return this.builtin(expression);
    }
  }

  private call({ signature, operands, at }: ExpressionOf<'call'>): void {
    const pairs = ({ parameters }: Signature): (readonly [Type, Type])[] =>
      parameters.map(({ type, qualifiers }, index) => {
        const given = operands[index].type ?? type;
        return qualifiers.words.has('out') ? [type, given] : [given, type];
      });
    pairs(signature).forEach(([from, to], index) => this.convert({ ...operands[index], type: from }, to));
    if (pairs(signature).every(([from, to]) => sameType(from, to))) return;
    const fits = ([from, to]: readonly [Type, Type]): boolean =>
      sameType(from, to) || (converts(from, to) && !isIntegral(to));
    const rivals = [...(this.overloads.get(signature.name) ?? [])].filter(
      (other) => other.parameters.length === operands.length && pairs(other).every(fits),
    );
    if (rivals.length > 1)
      this.stated.require(`choosing among inexact overloads of '${signature.name}'`, features.rankedOverloads, at);
  }

  private builtin({ name, at, type, operands }: ExpressionOf<'builtin'>): void {
    if (laterOnIntegers.test(name) && isIntegral(type) && !this.stated.allows(features.toFloat))
      this.stated.require(`'${name}' of integers`, features.integerOverloads, at);
    if (laterOnIntegers.test(name) || comparisons.test(name)) return this.unify(operands);
    // Every other function of the first versions takes floats alone.
    const texture = textureFunction(name);
    if (this.stated.version > 110 || (texture && (texture.action !== 'sample' || texture.offset))) return;
    if (type?.kind !== 'numeric' || type.scalar !== 'float') return;
    for (const operand of operands) this.convertScalar(operand, 'float');
  }

  private unify(operands: readonly Expression[]): void {
    const types = operands.map(({ type }) => type);
    if (!types.every((type) => type?.kind === 'numeric')) return;
    for (const operand of operands) this.convertScalar(operand, commonScalar(types));
  }

  private convertScalar(value: Expression, scalar: NumericType['scalar']): void {
    const { type } = value;
    if (type?.kind === 'numeric' && type.scalar !== scalar) this.convert(value, numeric(scalar, type.rows));
  }

  /** Types that no version converts are a type error, which is reported without `strict` too. */
  private convert(value: Expression, to: Type | undefined, atPlace?: Availability): void {
    const { type: from, at } = value;
    if (from?.kind !== 'numeric' || to?.kind !== 'numeric' || !converts(from, to)) return;
    if (from === to) {
      // Until a function takes integers, its arguments become floats, and so does its result.
      if (value.kind !== 'builtin' || !isIntegral(to)) return;
      if (value.name === 'mix') this.stated.require(`'mix' of ${to.scalar}s`, features.integerMix, at);
      if (laterOnIntegers.test(value.name))
        this.stated.require(`'${value.name}' of integers`, features.integerOverloads, at);
      return;
    }
    const availability = atPlace ?? (to.scalar === 'uint' ? features.toUint : features.toFloat);
    const what = `converting ${atPlace ? 'a returned ' : ''}${typeName(from)} to ${typeName(to)} implicitly`;
    this.stated.require(what, { ...availability, instead: `write ${typeName(to)}(…)` }, at);
  }
}
