import { fail } from '../source/report.js';
import type { Token } from '../tokens/lexer.js';
import { block, branch, jump, literal, not, reference, statement } from '../tree/build.js';
import type { Expression, Statement, StatementOf } from '../tree/tree.js';
import { refuseSamplers } from './checks.js';
import { parseDeclaration, parseVariable, startsDeclaration } from './declaration.js';
import { parseExpression } from './expression.js';
import type { Parser } from './parser-state.js';
import { parseQualifiers, parseType } from './type.js';

export function parseStatementsInBraces(parser: Parser, inSwitch = false): Statement[] {
  const open = parser.expect('{');
  const body: Statement[] = [];
  while (!parser.accept('}')) {
    if (parser.peek().kind === 'end') fail('syntax/unexpected', "this '{' has no closing '}'", open);
    const label = inSwitch ? (parser.accept('case') ?? parser.accept('default')) : undefined;
    if (label) {
      body.push(statement('case', label, label.text === 'case' ? [parseValue(parser)] : []));
      parser.expect(':');
    } else body.push(...parser.nested(() => parseStatement(parser)));
  }
  return body;
}

function parseStatement(parser: Parser): Statement[] {
  skipHints(parser);
  const at = parser.peek();
  switch (at.text) {
    case '{':
      return [
        block(
          at,
          parser.scoped(() => parseStatementsInBraces(parser)),
        ),
      ];
    case 'if':
      return [parseIf(parser)];
    case 'for':
    case 'while':
      return [parser.scoped(() => parseLoop(parser, parser.next()))];
    case 'do': {
      parser.next();
      const body = parseBody(parser);
      const keyword = parser.expect('while');
      const condition = parseInParentheses(parser);
      parser.expect(';');
      return [statement('do', keyword, [condition], [body])];
    }
    case 'switch': {
      parser.next();
      const selector = parseInParentheses(parser);
      return [
        statement(
          'switch',
          at,
          [selector],
          parser.scoped(() => parseStatementsInBraces(parser, true)),
        ),
      ];
    }
    case 'break':
    case 'continue':
    case 'discard':
    case 'return': {
      parser.next();
      const expressions = at.text === 'return' && parser.peek().text !== ';' ? [parseValue(parser)] : [];
      parser.expect(';');
      return [{ kind: 'jump', at, keyword: at.text, expressions, body: [] }];
    }
    case 'else':
      return fail('syntax/unexpected', "this 'else' has no 'if'", at);
    default:
      if (at.text === 'default' || (at.text === 'case' && !parser.lookUp('case'))) {
        fail('syntax/unexpected', `'${at.text}' must stand directly inside a switch`, at);
      }
      return parseSimpleStatement(parser);
  }
}

/** A chain of `else if` is read link by link, as it nests no deeper for the reader. */
function parseIf(parser: Parser): Statement {
  const links: Statement[] = [];
  let last: Statement | undefined;
  while (!last) {
    const at = parser.next();
    links.push(statement('if', at, [parseInParentheses(parser)], [parseBody(parser)]));
    if (!parser.accept('else')) break;
    if (parser.peek().text !== 'if') last = parseBody(parser);
  }
  const chain = links.reduceRight(
    (otherwise, link) => block(link.at, [otherwise ? { ...link, body: [...link.body, otherwise] } : link]),
    last,
  );
  return chain!.body[0];
}

/** `[[unroll]]` and its kin change no result. */
function skipHints(parser: Parser): void {
  if (parser.peek().text !== '[' || parser.peek(1).text !== '[') return;
  while (!parser.accept(']') && parser.peek().kind !== 'end') parser.next();
  parser.expect(']');
}

function parseSimpleStatement(parser: Parser): Statement[] {
  const at = parser.peek();
  if (parser.accept(';')) return [block(at, [])];
  if (startsDeclaration(parser)) return parseDeclaration(parser);
  const expression = parseValue(parser);
  parser.expect(';');
  return [statement('expression', at, [expression])];
}

function parseValue(parser: Parser): Expression {
  const expression = parseExpression(parser);
  refuseSamplers(expression.at, [expression]);
  return expression;
}

function parseInParentheses(parser: Parser): Expression {
  parser.expect('(');
  const expression = parseValue(parser);
  parser.expect(')');
  return expression;
}

/** The body of a branch or a loop, always as a block. */
function parseBody(parser: Parser): Statement {
  const at = parser.peek();
  const body = parser.nested(() => parser.scoped(() => parseStatement(parser)));
  return at.text === '{' ? body[0] : block(at, body);
}

function parseLoop(parser: Parser, at: Token): Statement {
  const isFor = at.text === 'for';
  parser.expect('(');
  const start = isFor ? parseSimpleStatement(parser) : [];
  let condition = literal(at, 'bool', 1);
  let test: Statement[] = [];
  if (startsDeclaration(parser)) {
    // A condition that declares a variable moves into the body.
    test = parseVariable(parser, parseQualifiers(parser), parseType(parser));
    const declared = test[0] as StatementOf<'declaration'> | undefined;
    if (!declared?.expressions.length) return parser.unexpected("'='");
    test.push(branch(not(reference(at, declared.variable)), [jump(at, 'break')]));
  } else if (!isFor || parser.peek().text !== ';') condition = parseValue(parser);
  if (isFor) parser.expect(';');
  const step = isFor && parser.peek().text !== ')' ? [parseValue(parser)] : [];
  parser.expect(')');
  return block(at, [...start, statement('loop', at, [condition, ...step], [block(at, [...test, parseBody(parser)])])]);
}
