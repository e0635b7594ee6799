// The code that a pass adds is GLSL in a template, which the parser reads like the user's. What the template inserts
// stays the very node, variable, function or type that it is, so no name can clash or be captured.
import { Report } from '../source/report.js';
import { SourceText, type Span } from '../source/source-text.js';
import { lex, type Token } from '../tokens/lexer.js';
import { reference, variableOf } from '../tree/build.js';
import { typeName, voidType, type Type } from '../tree/data-types.js';
import type { Expression, Signature, Statement, StatementOf, Variable } from '../tree/tree.js';
import { everywhere, mapExpressions, mapStatements } from '../tree/walk.js';
import { parseDeclaration } from './declaration.js';
import { parseExpression } from './expression.js';
import { Parser, type Meaning } from './parser-state.js';
import { parseStatementsInBraces } from './statement.js';

/** Strings and numbers are source text. A list of expressions is joined with commas. */
type Insert = string | number | Expression | Variable | Signature | Type | readonly (Expression | Statement)[];
type Tag<Result> = (texts: TemplateStringsArray, ...inserts: Insert[]) => Result;

export interface Quote {
  readonly expression: Tag<Expression>;
  readonly statements: Tag<Statement[]>;
  /** The template calls it `f`, which leaves a built-in function of its real name in reach. */
  readonly function: (name: string) => Tag<StatementOf<'function'>>;
}

const typeKinds = ['numeric', 'sampler', 'array', 'struct', 'void'];
const isList = (insert: Insert): insert is readonly (Expression | Statement)[] => Array.isArray(insert);

class Template {
  private readonly meanings: Meaning[] = [];
  private readonly holes = new Map<Variable, Expression | Statement>();
  readonly parser: Parser;

  constructor(
    private readonly at: Span,
    texts: readonly string[],
    inserts: readonly Insert[],
    [open, close] = ['', ''],
  ) {
    const text = open + inserts.reduce<string>((all, one, i) => all + this.spell(one) + texts[i + 1], texts[0]) + close;
    const { source, offset, length, macro } = at;
    const place = ({ kind, text: own }: Pick<Token, 'kind' | 'text'>): Token => {
      return { kind, text: own, spaceBefore: true, source, offset, length, macro };
    };
    const tokens = [...lex(new SourceText('', text))[0].tokens, { kind: 'end', text: '' } as const].map(place);
    const dialect = { version: 450, es: false };
    const file = {
      tokens,
      dialect,
      invariantAll: false,
      extensions: new Set<string>(),
      directives: [],
      defines: {},
      recordSizes: new Map(),
    };
    this.parser = new Parser(file, 'compute', new Report(), true);
    this.parser.quoting = true;
    this.parser.startFile(file);
    this.meanings.forEach((meaning, index) => this.parser.scope.names.set(`_${index}`, meaning));
  }

  private spell(insert: Insert): string {
    if (typeof insert !== 'object') return String(insert);
    if (isList(insert)) {
      const parts = insert.map((node) => this.hole(node));
      return insert.length > 0 && 'operands' in insert[0] ? parts.join() : parts.map((part) => `${part};`).join('');
    }
    if ('operands' in insert) return this.hole(insert);
    if ('returns' in insert) return this.name({ kind: 'functions', at: this.at, overloads: [insert] });
    if (!typeKinds.includes(insert.kind)) return this.hole(reference(this.at, insert as Variable));
    if (insert.kind === 'array') return `${this.spell(insert.element)}[${insert.length}]`;
    return insert.kind === 'struct' ? this.name(insert) : typeName(insert as Type);
  }

  private name(meaning: Meaning): string {
    return `_${this.meanings.push(meaning) - 1}`;
  }

  /** The parser sees a plain variable of the node's type. */
  private hole(node: Expression | Statement): string {
    const variable = variableOf(this.at, '', 'operands' in node ? node.type! : voidType);
    this.holes.set(variable, node);
    return this.name(variable);
  }

  readonly fill = everywhere((node) => {
    const given = node.kind === 'variable' && this.holes.get(node.variable);
    return given && 'operands' in given ? given : node;
  });

  fillAll(list: readonly Statement[]): Statement[] {
    const { diagnostics } = this.parser.report;
    if (diagnostics.length > 0) throw new Error(`Generated code is faulty: ${diagnostics[0].message}`);
    return mapStatements(
      list.map((item) => mapExpressions(item, this.fill)),
      (item) => {
        const [only] = item.expressions;
        const given = item.kind === 'expression' && only.kind === 'variable' && this.holes.get(only.variable);
        return given ? (given as Statement) : item;
      },
    );
  }
}

/** Template tags for GLSL whose nodes all lie at `at`. */
export function quote(at: Span): Quote {
  return {
    expression(texts, ...inserts) {
      const template = new Template(at, texts, inserts);
      return template.fill(parseExpression(template.parser));
    },
    statements(texts, ...inserts) {
      const template = new Template(at, texts, inserts, ['{', '}']);
      const { parser } = template;
      return template.fillAll(parser.scoped(() => parseStatementsInBraces(parser)));
    },
    function:
      (name) =>
      (texts, ...inserts) => {
        const template = new Template(at, texts, inserts);
        const [item] = template.fillAll(parseDeclaration(template.parser)) as StatementOf<'function'>[];
        Object.assign(item.signature, { name, generated: true });
        // The parser gives the body a scope apart from the parameters'.
        return { ...item, body: item.body[0].body };
      },
  };
}
