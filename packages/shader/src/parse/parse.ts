// A recursive-descent parser for every GLSL version. It knows scopes and types, as the passes need them.
import { limits } from '../contract/limits.js';
import type { Stage } from '../contract/types.js';
import type { Preprocessed } from '../preprocess/preprocess.js';
import { fail, type Report } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { block, constant, declaration, jump, reference, variableOf } from '../tree/build.js';
import { baseType, voidType, type Member } from '../tree/data-types.js';
import type { Shader, Signature, Statement, Variable } from '../tree/tree.js';
import { visitExpressions } from '../tree/walk.js';
import { checkValueType } from './checks.js';
import { parseDeclaration } from './declaration.js';
import { builtinVaryingLength } from './legacy-variables.js';
import { Parser } from './parser-state.js';
import { findPairs } from './separate-samplers.js';
import { checkRedeclarations, type Redeclaration } from './shared-globals.js';
import { completeStageLayout } from './stage-layout.js';
import { completeSubroutines } from './subroutines.js';

/**
 * Parses the files of one stage.
 *
 * @param whole False for a file that is checked alone. What another file could supply is then only a warning.
 */
export function parse(files: readonly Preprocessed[], stage: Stage, start: Span, report: Report, whole = true): Shader {
  let room = limits.parsedTokens;
  for (const { tokens, dialect } of files) {
    if (tokens.length > room)
      fail('limit/program-size', `the ${stage} stage has more than ${limits.parsedTokens} tokens`, tokens[room]);
    if (dialect.es !== files[0].dialect.es)
      fail('link/stages', `the files of the ${stage} stage mix GLSL ES and desktop GLSL`, tokens[0]);
    room -= tokens.length;
  }
  const parser = new Parser(files[0], stage, report, whole);
  const written: Statement[] = [];
  const redeclared = new Map<string, Redeclaration>();
  for (const file of files) {
    parser.startFile(file);
    while (parser.peek().kind !== 'end') if (!parser.accept(';')) written.push(...parseDeclaration(parser));
    if (files.length > 1) checkRedeclarations(parser, redeclared);
  }

  written.push(...completeSubroutines(parser));
  const main = findMain(parser, written, start);
  completeStageLayout(parser, main.at);
  const builtins = [...parser.builtins.values()];
  for (const variable of [...builtins, ...parser.variables]) settleSize(parser, variable);
  const body = [...[...builtins, ...findPairs(written)].map(declareBuiltin), ...written];
  const used = findUsed(parser, body, main);
  if (stage === 'fragment') refuseFragmentLayouts(parser, files, used);
  return {
    stage,
    layout: parser.layout,
    recordSizes: new Map(files.flatMap(({ recordSizes }) => [...recordSizes])),
    dialect: files.map(({ dialect }) => dialect).reduce((a, b) => (b.version > a.version ? b : a)),
    body,
    globals: body.flatMap((item) => (item.kind === 'declaration' && !item.repeated ? [item.variable] : [])),
    structs: parser.structs,
    main,
    invariantAll: files.some(({ invariantAll }) => invariantAll),
    used,
  };
}

function refuseFragmentLayouts(parser: Parser, files: readonly Preprocessed[], used: Shader['used']): void {
  const coordinate = parser.builtins.get('gl_FragCoord');
  const origin = coordinate && used.has(coordinate) && coordinate.qualifiers.layout.get('origin_upper_left');
  if (origin) {
    fail('unsupported/feature', "the layout 'origin_upper_left' is not supported", origin.at, [
      "a shader cannot know its target's height; subtract gl_FragCoord.y from a uniform",
    ]);
  }
  // A fragment stage writes no storage, so nothing else can tell early tests from late ones.
  const rival =
    parser.earlyTests &&
    files.flatMap(({ tokens }) => tokens).find(({ text }) => /^(discard|gl_FragDepth)$/.test(text));
  if (rival)
    fail(
      'unsupported/feature',
      `'early_fragment_tests' is not supported along with '${rival.text}'`,
      parser.earlyTests!,
    );
}

function findMain(parser: Parser, body: Statement[], at: Span): Signature {
  const main = parser.signatures.get('main')?.[0];
  if (main?.defined) return main;
  const message = `the ${parser.stage} stage has no 'void main()'`;
  if (parser.file.tokens.length === 1) fail('stage/no-main', message, at, ['the file holds no code']);
  parser.incomplete('stage/no-main', message, at);
  const empty = { name: 'main', at, returns: voidType, parameters: [], defined: false };
  body.push(emptyDefinition(empty));
  return empty;
}

function emptyDefinition(signature: Signature): Statement {
  const { at, parameters, returns } = signature;
  const none = variableOf(at, 'none', returns);
  const body = returns === voidType ? [] : [declaration(none), jump(at, 'return', reference(at, none))];
  return { kind: 'function', at, signature, parameters, expressions: [], body: [block(at, body)] };
}

/** An array that was never given a size gets room for its largest index. */
function settleSize(parser: Parser, sized: Variable | Member): void {
  const { name, type, largestIndex = 0, qualifiers, at } = sized;
  const base = baseType(type);
  if (base.kind === 'struct' && base.block && 'storage' in sized && sized.storage !== 'buffer')
    for (const member of base.members) settleSize(parser, member);
  if (type.kind !== 'array') return;
  if (type.length === 0) {
    type.length = largestIndex + 1;
    type.implicit = true;
    parser.scope.floatPrecision = true;
    checkValueType(parser, type, qualifiers, at);
  }
  if (/^gl_(TexCoord|ClipDistance)$/.test(name) && type.length > builtinVaryingLength)
    fail('glsl/array', `'${name}' has at most ${builtinVaryingLength} elements`, at);
}

function declareBuiltin(variable: Variable): Statement {
  const { at, type, value, storage } = variable;
  return declaration(variable, value && storage === 'const' ? constant(at, type, value) : undefined);
}

/** Follows the calls from `main` and from the globals' initialisers. */
function findUsed(parser: Parser, body: Statement[], main: Signature): Map<Variable, Span> {
  const definitions = new Map<Signature, Statement>();
  for (const item of body) if (item.kind === 'function' && item.body.length > 0) definitions.set(item.signature, item);
  const used = new Map<Variable, Span>();
  const entered = new Set<Signature>();
  const finished = new Set<Signature>();

  function scan(statement: Statement): void {
    visitExpressions(statement, (expression) => {
      if (expression.kind === 'call') enter(expression.signature, expression.at);
      else if (expression.kind === 'variable' && !used.has(expression.variable))
        used.set(expression.variable, expression.at);
    });
  }

  function enter(signature: Signature, at: Span): void {
    if (finished.has(signature)) return;
    if (entered.has(signature)) fail('glsl/recursion', `'${signature.name}' calls itself, which GLSL forbids`, at);
    entered.add(signature);
    const definition = definitions.get(signature);
    if (definition) scan(definition);
    else {
      parser.incomplete('stage/incomplete', `'${signature.name}' has a prototype but no body`, at);
      body.push(emptyDefinition(signature));
    }
    finished.add(signature);
  }

  for (const statement of [...body]) if (statement.kind === 'declaration') scan(statement);
  enter(main, main.at);
  return used;
}
