// A subroutine uniform is an `int` that holds a function's index. A call through it goes to one function for its type,
// which calls the function of that index.
import { fail } from '../source/report.js';
import { suggest } from '../source/suggest.js';
import type { Token } from '../tokens/lexer.js';
import {
  binary,
  branch,
  call,
  declaration,
  definition,
  jump,
  literal,
  parameterOf,
  run,
  use,
  variableOf,
} from '../tree/build.js';
import { numeric, sameType, scalarCount, voidType, type Type } from '../tree/data-types.js';
import {
  directionOf,
  type Qualifiers,
  type Signature,
  type Statement,
  type StatementOf,
  type Variable,
} from '../tree/tree.js';
import { allowQualifiers } from './checks.js';
import { parseFunction, parseParameters } from './function.js';
import type { Parser } from './parser-state.js';
import { parseSizes, parseType } from './type.js';

export interface SubroutineType {
  readonly kind: 'subroutine-type';
  readonly at: Token;
  /** Its first parameter is the index. */
  readonly dispatcher: Signature;
  readonly functions: Set<Signature>;
  readonly uniforms: Variable[];
}

/** What all the files of a stage declare. */
export interface Subroutines {
  readonly types: Map<string, SubroutineType>;
  /** Each function, with its `layout(index = n)` if it has one. */
  readonly indices: Map<Signature, number | undefined>;
}

const int = numeric('int');

function fits({ dispatcher }: SubroutineType, returns: Type, parameters: readonly Variable[]): boolean {
  const own = dispatcher.parameters.slice(1);
  const alike = ({ type, qualifiers }: Variable, index: number): boolean =>
    sameType(type, own[index].type) && directionOf(qualifiers) === directionOf(own[index].qualifiers);
  return sameType(dispatcher.returns, returns) && own.length === parameters.length && parameters.every(alike);
}

function typeNamed(parser: Parser, at: Token): SubroutineType {
  const meaning = parser.lookUp(at.text);
  if (meaning?.kind === 'subroutine-type') return meaning;
  const notes = suggest(at.text, [...parser.subroutines.types.keys()]);
  return fail('glsl/undeclared', `'${at.text}' is not a subroutine type`, at, notes);
}

/** A declaration that has the qualifier `subroutine`, from after its qualifiers. */
export function parseSubroutine(parser: Parser, qualifiers: Qualifiers): Statement[] {
  const word = qualifiers.words.get('subroutine')!;
  if (!parser.atTopLevel) fail('glsl/qualifier', "'subroutine' applies only at the top level", word);
  if (qualifiers.subroutineTypes) return parseImplementation(parser, qualifiers, qualifiers.subroutineTypes);
  if (qualifiers.words.has('uniform')) return parseUniforms(parser, qualifiers);
  allowQualifiers(qualifiers, 'a subroutine type', ['subroutine']);
  const returns = parseType(parser);
  const at = parser.expectName();
  const own = parseParameters(parser).map((one) => ({ ...one, name: one.name || 'value' }));
  parser.expect(';');
  const dispatcher = {
    name: at.text,
    at,
    returns,
    parameters: [parameterOf(at, 'chosen', int), ...own],
    defined: true,
  };
  const { types } = parser.subroutines;
  const type = types.get(at.text) ?? { kind: 'subroutine-type', at, dispatcher, functions: new Set(), uniforms: [] };
  if (!fits(type, returns, own)) fail('glsl/redeclared', `'${at.text}' is already another subroutine type`, at);
  parser.declare(at.text, type);
  types.set(at.text, type);
  return [];
}

function parseImplementation(parser: Parser, qualifiers: Qualifiers, names: readonly Token[]): Statement[] {
  allowQualifiers(qualifiers, 'a subroutine', ['subroutine'], ['index']);
  const types = names.map((name) => typeNamed(parser, name));
  const words = new Map([...qualifiers.words].filter(([word]) => word !== 'subroutine'));
  const [item] = parseFunction(parser, { words, layout: new Map() }, parseType(parser)) as StatementOf<'function'>[];
  const { signature, at } = item;
  for (const type of types) {
    if (!fits(type, signature.returns, signature.parameters))
      fail('glsl/type', `'${signature.name}' has another result or other parameters than '${type.at.text}'`, at);
    type.functions.add(signature);
  }
  const { indices } = parser.subroutines;
  const index = qualifiers.layout.get('index');
  for (const [other, taken] of indices) {
    if (other === signature) continue;
    if (other.name === signature.name)
      fail('glsl/redeclared', `the subroutine '${other.name}' cannot be overloaded`, at);
    if (index && taken === index.value)
      fail('glsl/qualifier', `'${other.name}' already has the index ${taken}`, index.at);
  }
  indices.set(signature, index?.value ?? indices.get(signature));
  return [item];
}

function parseUniforms(parser: Parser, qualifiers: Qualifiers): Statement[] {
  allowQualifiers(qualifiers, 'a subroutine uniform', ['subroutine', 'uniform'], ['location']);
  const type = typeNamed(parser, parser.expectName());
  const base = parseSizes(parser, int);
  const statements: Statement[] = [];
  do {
    const at = parser.expectName();
    const held = parseSizes(parser, base);
    if (held.kind === 'array' && (held.length === 0 || held.element !== int))
      fail('unsupported/feature', 'an array of subroutine uniforms needs one size', at);
    const earlier = type.uniforms.find((one) => one.name === at.text && sameType(one.type, held));
    const variable = earlier ?? variableOf(at, at.text, held, { storage: 'uniform' });
    parser.declare(at.text, { kind: 'subroutine-uniform', at, variable, dispatcher: type.dispatcher });
    if (earlier) continue;
    type.uniforms.push(variable);
    statements.push(declaration(variable));
  } while (parser.accept(','));
  parser.expect(';');
  return statements;
}

/** Numbers the functions, once all are known, and gives the dispatchers. A uniform starts as its first function. */
export function completeSubroutines(parser: Parser): Statement[] {
  const { types, indices } = parser.subroutines;
  const stated = new Set(indices.values());
  let free = 0;
  for (const [signature, index] of indices) {
    while (stated.has(free)) free++;
    indices.set(signature, index ?? free++);
  }
  return [...types.values()].flatMap(({ at, dispatcher, functions, uniforms }) => {
    if (uniforms.length === 0) return [];
    const choices = [...functions].map((signature) => ({ signature, index: indices.get(signature)! }));
    if (choices.length === 0)
      parser.incomplete('stage/incomplete', `no function has the subroutine type '${at.text}'`, uniforms[0].at);
    for (const uniform of uniforms) {
      uniform.subroutines = Object.fromEntries(choices.map(({ signature, index }) => [signature.name, index]));
      uniform.value = new Array<number>(scalarCount(uniform.type)).fill(choices[0]?.index ?? 0);
    }
    const { returns, parameters } = dispatcher;
    const [chosen, ...passed] = parameters.map(use);
    const none = variableOf(at, 'none', returns);
    const nothing = returns === voidType ? [] : [declaration(none), jump(at, 'return', use(none))];
    const body = choices.flatMap(({ signature, index }, place) => {
      const result = call(at, signature, passed);
      const leave = returns === voidType ? [run(result), jump(at, 'return')] : [jump(at, 'return', result)];
      return place === choices.length - 1 ? leave : branch(binary('==', chosen, literal(at, 'int', index)), leave);
    });
    return { ...definition(at, '', choices.length > 0 ? body : nothing), signature: dispatcher, parameters };
  });
}
