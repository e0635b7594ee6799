import { fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { suggest } from '../source/suggest.js';
import type { Token } from '../tokens/lexer.js';
import { binary, constant, faulty, reference } from '../tree/build.js';
import {
  builtinFunctionNames,
  builtinReturnType,
  homeStageOf,
  isBuiltinFunction,
  isImageFunction,
  isUnsupportedFunction,
  noOverload,
  outputsOf,
  textureFunction,
} from '../tree/builtin-functions.js';
import { elementOf, holdsSamplers, innerArrayOf, isImage, typeName, type Type } from '../tree/data-types.js';
import { bestOverload } from '../tree/infer.js';
import type { Expression, Signature } from '../tree/tree.js';
import { markWritten, refuseSamplers } from './checks.js';
import { parseAssignment } from './expression.js';
import { imageCall } from './images.js';
import { intoRows } from './nested-arrays.js';
import type { Parser } from './parser-state.js';
import { combineSampler, withoutSampler } from './separate-samplers.js';
import { parseType } from './type.js';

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
  if (type.kind === 'sampler' && !type.part && operands.length === 2) return combineSampler(at, type, operands);
  if (holdsSamplers(type))
    fail('glsl/sampler', `${typeName(type)} cannot be constructed, as samplers are only uniforms`, at);
  refuseSamplers(at, operands);
  return construct(parser, at, type, operands);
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
    operands.push(parser.nested(() => parseInitializer(parser, (innerArrayOf(part.type) ?? part).type)));
  } while (parser.accept(','));
  parser.expect('}');
  if (type.kind === 'numeric' && operands.length !== elementOf(type)!.count) {
    fail('glsl/type', `${typeName(type)} takes a list of ${elementOf(type)!.count}, not ${operands.length}`, at);
  }
  return construct(parser, at, type, operands);
}

function construct(parser: Parser, at: Span, type: Type, operands: readonly Expression[]): Expression {
  const sized = type.kind === 'array' ? { ...type, length: type.length || operands.length } : type;
  return { kind: 'construct', at, type: sized, operands: parser.quoting ? operands : intoRows(type, operands) };
}

function callOf(parser: Parser, at: Span, signature: Signature, operands: readonly Expression[]): Expression {
  signature.parameters.forEach(({ qualifiers: { words } }, index) => {
    if (words.has('out') || words.has('inout')) markWritten(parser, operands[index]);
  });
  return { kind: 'call', at, type: signature.returns, operands, signature };
}

/** The arguments after a subroutine uniform, or after an element of an array of them. */
export function parseSubroutineCall(parser: Parser, at: Token, dispatcher: Signature, chosen: Expression): Expression {
  if (parser.peek().text !== '(') fail('glsl/type', `the subroutine uniform '${at.text}' can only be called`, at);
  const own = parseArguments(parser);
  const operands = [chosen, ...own];
  if (
    bestOverload(
      [dispatcher],
      operands.map(({ type }) => type),
      !parser.dialect.es,
    )
  )
    return callOf(parser, at, dispatcher, operands);
  const notes = [`its type is ${describeSignature({ ...dispatcher, parameters: dispatcher.parameters.slice(1) })}`];
  return fail('glsl/no-overload', noOverload(at.text, own), at, notes);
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
  if (best && !(best.conversions > 0 && builtinFits)) return callOf(parser, at, best.signature, operands);
  // Every index is free to differ between invocations here.
  if (name === 'nonuniformEXT' && operands.length === 1) return operands[0];
  if (name === 'ftransform' && operands.length === 0) {
    const factors = ['gl_ModelViewProjectionMatrix', 'gl_Vertex'].map((text) =>
      reference(at, parser.lookUpBuiltin({ ...at, text })!),
    );
    return { kind: 'binary', at, operator: '*', type: factors[1].type, operands: factors };
  }
  if (isImageFunction(name)) return imageCall(parser, at, name, operands);
  if (name.startsWith('imageAtomic'))
    fail('unsupported/feature', `the function '${name}' is not supported`, at, [
      'WebGPU has no atomics on textures; use a storage block',
    ]);
  if (isUnsupportedFunction(name)) fail('unsupported/feature', `the function '${name}' is not supported`, at);
  if (builtin) {
    refuseSamplers(at, operands.slice(textureFunction(name) ? 1 : 0));
    const home = homeStageOf(name);
    if (home && home !== parser.stage) fail('glsl/undeclared', `'${name}' is available only in the ${home} stage`, at);
    const outputs = outputsOf(name, operands);
    for (const output of outputs) markWritten(parser, output);
    // glslang would convert the integer that is passed out, which is seldom what was meant.
    if (name !== 'modf' && outputs.some(({ type }) => type?.kind === 'numeric' && type.scalar === 'float'))
      fail('glsl/no-overload', noOverload(name, operands), at);
    if (name.startsWith('noise') && builtinType && operands.length === 1) {
      parser.report.warn('glsl/deprecated', `'${name}' gives zero, as GLSL 4.40 defines it`, at, [
        'use a noise function of your own',
      ]);
      return binary(',', operands[0], constant(at, builtinType, [0, 0, 0, 0]));
    }
    if (operands[0] && /^(textureSize|texelFetch)/.test(name)) operands[0] = withoutSampler(operands[0]);
    const first = operands[0]?.type;
    if (isImage(first)) fail('glsl/no-overload', noOverload(name, operands), at, ['read an image with imageLoad']);
    if (first?.kind === 'sampler' && first.part)
      fail('glsl/no-overload', noOverload(name, operands), at, [
        'combine a texture with a sampler, as in sampler2D(image, linear)',
      ]);
    // Neither target is sure to tell a fine derivative from a coarse one.
    return { kind: 'builtin', at, type: builtinType, operands, name: name.replace(/(Fine|Coarse)$/, '') };
  }
  if (meaning) {
    const notes = overloads.map((signature) => `there is ${describeSignature(signature)}`);
    parser.report.error('glsl/no-overload', noOverload(name, operands), at, notes);
  } else {
    const notes = suggest(name, [...parser.visibleNames(), ...builtinFunctionNames()]);
    parser.report.error('glsl/undeclared', `the function '${name}' is not declared`, at, notes);
  }
  return faulty(at, operands);
}

function describeSignature({ name, parameters }: Signature): string {
  return `${name}(${parameters.map(({ type }) => typeName(type)).join(', ')})`;
}
