import { fail } from '../source/report.js';
import { suggest } from '../source/suggest.js';
import { code, reference } from './build.js';
import {
  builtinFunctionNames,
  builtinReturnType,
  homeStageOf,
  isBuiltinFunction,
  isUnsupportedFunction,
  textureFunction,
} from './builtin-functions.js';
import { markWritten, refuseSamplers } from './checks.js';
import { elementOf, holdsSamplers, typeName, type Type } from './data-types.js';
import { bestOverload } from './infer.js';
import { parseAssignment } from './parse-expression.js';
import { parseType, sizedLike } from './parse-type.js';
import type { Parser } from './parser-state.js';
import type { Expression, Signature } from './tree.js';

function parseArguments(parser: Parser): Expression[] {
  parser.expect('(');
  if (parser.peek(1).text === ')') parser.accept('void');
  if (parser.accept(')')) return [];
  const operands = [parseAssignment(parser)];
  while (parser.accept(',')) operands.push(parseAssignment(parser));
  parser.expect(')');
  return operands;
}

export function parseConstructor(parser: Parser): Expression {
  const at = parser.peek();
  const type = parseType(parser);
  const operands = parseArguments(parser);
  if (holdsSamplers(type))
    fail('glsl/sampler', `${typeName(type)} cannot be constructed, as samplers are only uniforms`, at);
  refuseSamplers(at, operands);
  return { kind: 'construct', at, type: sizedByElements(type, operands), operands };
}

/** An expression, or a list in braces, which becomes a constructor. */
export function parseInitializer(parser: Parser, type: Type): Expression {
  const at = parser.accept('{');
  if (!at) return parseAssignment(parser);
  const operands: Expression[] = [];
  do {
    if (operands.length > 0 && parser.peek().text === '}') break;
    const part = type.kind === 'struct' ? type.members[operands.length] : elementOf(type);
    if (!part) fail('glsl/type', `this list has too many values for ${typeName(type)}`, parser.peek());
    operands.push(parser.nested(() => parseInitializer(parser, part.type)));
  } while (parser.accept(','));
  parser.expect('}');
  if (type.kind === 'numeric' && operands.length !== elementOf(type)!.count) {
    fail('glsl/type', `${typeName(type)} takes a list of ${elementOf(type)!.count}, not ${operands.length}`, at);
  }
  return { kind: 'construct', at, type: sizedByElements(type, operands), operands };
}

function sizedByElements(type: Type, operands: readonly Expression[]): Type {
  return sizedLike(type, { kind: 'array', element: operands[0]?.type ?? type, length: operands.length });
}

export function parseCall(parser: Parser): Expression {
  const at = parser.next();
  const name = at.text;
  const meaning = parser.lookUp(name);
  const operands = parseArguments(parser);
  const types = operands.map((operand) => operand.type);
  const builtin = isBuiltinFunction(name);
  if (meaning && meaning.kind !== 'functions' && !builtin) fail('glsl/type', `'${name}' is not a function`, at);

  const overloads = meaning?.kind === 'functions' ? meaning.overloads : [];
  const best = bestOverload(overloads, types, !parser.dialect.es);
  // A built-in function that fits as it is wins over the user's overload that needs a conversion.
  const builtinType = builtinReturnType(name, types);
  const builtinFits = builtinType && types.every((type) => type === builtinType);
  if (best && !(best.conversions > 0 && builtinFits)) {
    const { signature } = best;
    signature.parameters.forEach(({ qualifiers: { words } }, index) => {
      if (words.has('out') || words.has('inout')) markWritten(parser, operands[index]);
    });
    return { kind: 'call', at, type: signature.returns, operands, signature };
  }
  if (name === 'ftransform' && operands.length === 0) {
    const factors = ['gl_ModelViewProjectionMatrix', 'gl_Vertex'].map((text) =>
      reference(at, parser.lookUpBuiltin({ ...at, text })!),
    );
    return { kind: 'binary', at, operator: '*', type: factors[1].type, operands: factors };
  }
  if (isUnsupportedFunction(name)) fail('unsupported/feature', `the function '${name}' is not supported`, at);
  if (builtin) {
    refuseSamplers(at, operands.slice(textureFunction(name) ? 1 : 0));
    const home = homeStageOf(name);
    if (home && home !== parser.stage) fail('glsl/undeclared', `'${name}' is available only in the ${home} stage`, at);
    if (home && operands[0]) markWritten(parser, operands[0]);
    if (name === 'modf' && operands[1]) markWritten(parser, operands[1]);
    return { kind: 'builtin', at, type: builtinType, operands, name };
  }
  if (meaning) {
    const notes = overloads.map((signature) => `there is ${describeSignature(signature)}`);
    parser.report.error('glsl/no-overload', noOverload(name, operands), at, notes);
  } else {
    const notes = suggest(name, [...parser.visibleNames(), ...builtinFunctionNames()]);
    parser.report.error('glsl/undeclared', `the function '${name}' is not declared`, at, notes);
  }
  return code(at)`${name}(${operands})`;
}

export function noOverload(name: string, operands: readonly Expression[]): string {
  return `no function '${name}' takes (${operands.map(({ type }) => (type ? typeName(type) : '?')).join(', ')})`;
}

function describeSignature({ name, parameters }: Signature): string {
  return `${name}(${parameters.map(({ type }) => typeName(type)).join(', ')})`;
}
