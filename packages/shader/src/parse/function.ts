import { describePlace, fail } from '../source/report.js';
import type { Token } from '../tokens/lexer.js';
import { block } from '../tree/build.js';
import { holdsSamplers, sameType, voidType, type Type } from '../tree/data-types.js';
import { directionOf, type Qualifiers, type Signature, type Statement, type Variable } from '../tree/tree.js';
import { allowQualifiers, checkPrecision, checkValueType, requireSize } from './checks.js';
import { withImageQualifiers } from './images.js';
import type { Parser } from './parser-state.js';
import { parseStatementsInBraces } from './statement.js';
import { parseQualifiers, parseSizes, parseType } from './type.js';

/** A prototype or a definition, from its name on. */
export function parseFunction(parser: Parser, qualifiers: Qualifiers, returns: Type): Statement[] {
  const at = parser.expectName();
  allowQualifiers(qualifiers, "a function's result", ['const']);
  checkPrecision(parser, returns, qualifiers, at);
  requireSize(returns, at);
  if (holdsSamplers(returns)) fail('glsl/sampler', 'a function cannot return a sampler', at);
  if (!parser.atTopLevel)
    fail('syntax/unexpected', 'a function cannot be declared inside another', at, ["is a '}' missing above?"]);
  const parameters = parseParameters(parser);
  if (at.text === 'main' && (returns !== voidType || parameters.length > 0)) {
    fail('glsl/type', "'main' must be declared as 'void main()'", at);
  }
  const signature = declareSignature(parser, at, returns, parameters);
  if (parser.accept(';')) return [{ kind: 'function', at, signature, parameters, expressions: [], body: [] }];
  if (signature.defined) {
    if (at.text === 'main' && !parser.file.tokens.includes(signature.at as Token)) {
      fail('stage/duplicate', `the ${parser.stage} stage already has a 'main'`, at, [
        `first declared at ${describePlace(signature.at)}`,
      ]);
    }
    fail('glsl/redeclared', `'${at.text}' already has a body`, at, [
      `first declared at ${describePlace(signature.at)}`,
    ]);
  }
  signature.defined = true;
  signature.parameters = parameters;
  const body = parser.scoped(() => {
    for (const parameter of parameters) if (parameter.name) parser.declare(parameter.name, parameter);
    // Old versions give the body a scope of its own, and desktop drivers still do.
    return parser.dialect.es && parser.dialect.version > 100
      ? parseStatementsInBraces(parser)
      : [
          block(
            at,
            parser.scoped(() => parseStatementsInBraces(parser)),
          ),
        ];
  });
  return [{ kind: 'function', at, signature, parameters, expressions: [], body: [block(at, body)] }];
}

export function parseParameters(parser: Parser): Variable[] {
  const parameters: Variable[] = [];
  parser.expect('(');
  if (parser.peek(1).text === ')') parser.accept('void');
  if (parser.accept(')')) return parameters;
  do {
    const stated = parseQualifiers(parser);
    const base = parseType(parser);
    const name = parser.peek().kind === 'name' ? parser.next().text : '';
    const at = parser.peek(-1);
    const [type, qualifiers] = withImageQualifiers(parser, parseSizes(parser, base), stated, at);
    allowQualifiers(qualifiers, 'a parameter', ['const', 'in', 'out', 'inout']);
    if (qualifiers.words.has('const') && directionOf(qualifiers) !== 'in') {
      fail('glsl/qualifier', "a 'const' parameter cannot be passed out", at);
    }
    checkValueType(parser, type, qualifiers, at);
    requireSize(type, at);
    if (holdsSamplers(type) && directionOf(qualifiers) !== 'in')
      fail('glsl/sampler', 'a sampler cannot be passed out', at);
    parameters.push({ kind: 'variable', name, at, type, storage: 'parameter', qualifiers });
  } while (parser.accept(','));
  parser.expect(')');
  return parameters;
}

function declareSignature(parser: Parser, at: Token, returns: Type, parameters: Variable[]): Signature {
  let meaning = parser.lookUp(at.text);
  if (meaning?.kind !== 'functions') parser.declare(at.text, (meaning = { kind: 'functions', at, overloads: [] }));
  const known = parser.signatures.get(at.text) ?? [];
  const earlier = known.find(
    (other) =>
      other.parameters.length === parameters.length &&
      other.parameters.every(({ type }, index) => sameType(type, parameters[index].type)),
  );
  if (!earlier) {
    const signature = { name: at.text, overloads: known[0], at, returns, parameters, defined: false };
    parser.signatures.set(at.text, [...known, signature]);
    meaning.overloads.push(signature);
    return signature;
  }
  const directions = (list: readonly Variable[]): string =>
    list.map(({ qualifiers }) => directionOf(qualifiers)).join();
  if (!sameType(earlier.returns, returns) || directions(earlier.parameters) !== directions(parameters)) {
    fail('glsl/redeclared', `'${at.text}' was declared with another result, or other 'in' and 'out' parameters`, at, [
      `first declared at ${describePlace(earlier.at)}`,
    ]);
  }
  if (!meaning.overloads.includes(earlier)) meaning.overloads.push(earlier);
  return earlier;
}
