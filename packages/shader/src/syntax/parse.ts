// A recursive-descent parser for every GLSL version. It knows scopes and types, as the passes need them.
import { limits } from '../limits.js';
import type { Preprocessed } from '../preprocess/preprocess.js';
import { fail, type Report } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import type { Stage } from '../types.js';
import { constant, declaration } from './build.js';
import { checkValueType } from './checks.js';
import { baseType } from './data-types.js';
import { parseDeclaration } from './parse-declaration.js';
import { Parser } from './parser-state.js';
import type { Shader, Signature, Statement, Variable } from './tree.js';
import { visitExpressions } from './walk.js';

export function parse(
  { tokens, dialect, invariantAll, recordSizes }: Preprocessed,
  stage: Stage,
  start: Span,
  report: Report,
): Shader {
  if (tokens.length > limits.parsedTokens) {
    fail(
      'limit/program-size',
      `the ${stage} stage has more than ${limits.parsedTokens} tokens`,
      tokens[limits.parsedTokens],
    );
  }
  const parser = new Parser(tokens, stage, dialect, report);
  const written: Statement[] = [];
  while (parser.peek().kind !== 'end') if (!parser.accept(';')) written.push(...parseDeclaration(parser));

  const builtins = [...parser.builtins.values()];
  for (const { type, largestIndex = 0, qualifiers, at } of [...builtins, ...parser.variables]) {
    if (type.kind !== 'array' || type.length > 0) continue;
    type.length = largestIndex + 1;
    parser.scope.floatPrecision = true;
    checkValueType(parser, type, qualifiers, at);
  }
  const body = [...builtins.flatMap(declareBuiltin), ...written];
  const meaning = parser.lookUp('main');
  const main = meaning?.kind === 'functions' ? meaning.overloads[0] : undefined;
  if (!main?.defined) fail('stage/no-main', `the ${stage} stage has no 'void main()'`, start);
  const globals = body.flatMap((statement) => (statement.kind === 'declaration' ? [statement.variable] : []));
  return {
    stage,
    layout: parser.layout,
    recordSizes,
    dialect,
    body,
    globals,
    main,
    invariantAll,
    used: findUsed(body, main),
  };
}

function declareBuiltin(variable: Variable): Statement[] {
  const { at, type, value } = variable;
  const own = declaration(variable, value && constant(at, type, value));
  const base = baseType(type);
  return base.kind === 'struct' ? [{ kind: 'struct', at, type: base, expressions: [], body: [] }, own] : [own];
}

/** Follows the calls from `main` and from the globals' initialisers. */
function findUsed(body: readonly Statement[], main: Signature): Map<Variable, Span> {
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
    scan(definitions.get(signature) ?? fail('glsl/undeclared', `'${signature.name}' has a prototype but no body`, at));
    finished.add(signature);
  }

  for (const statement of body) if (statement.kind === 'declaration') scan(statement);
  enter(main, main.at);
  return used;
}
