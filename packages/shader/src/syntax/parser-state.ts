import { limits } from '../limits.js';
import type { Dialect } from '../preprocess/dialect.js';
import type { Token } from '../preprocess/lexer.js';
import { describePlace, fail, type Report } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import type { Stage } from '../types.js';
import { builtinSynonyms, builtinVariable } from './builtin-variables.js';
import type { Member, StructType } from './data-types.js';
import { stageVariable } from './stage-variables.js';
import type { Qualifiers, Signature, StageLayout, Variable } from './tree.js';
import { isReserved } from './words.js';

/** What a name can stand for. */
export type Meaning =
  | Variable
  | StructType
  | { readonly kind: 'functions'; readonly at: Span; readonly overloads: Signature[] }
  /** A member of a block that has no instance name. */
  | { readonly kind: 'member'; readonly at: Span; readonly variable: Variable; readonly member: Member };

interface Scope {
  readonly names: Map<string, Meaning>;
  floatPrecision: boolean;
}

/** The parser's place in the tokens, and the names that are in scope there. */
export class Parser {
  /** The built-in variables that were named so far. */
  readonly builtins = new Map<string, Variable>();
  readonly variables: Variable[] = [];
  /** Set by `layout(row_major) uniform;`. */
  blockLayout: Qualifiers['layout'] = new Map();
  readonly layout: StageLayout = {};
  private readonly scopes: Scope[];
  private position = 0;
  private depth = 0;
  private serial = 0;

  constructor(
    private readonly tokens: readonly Token[],
    readonly stage: Stage,
    readonly dialect: Dialect,
    readonly report: Report,
  ) {
    this.scopes = [{ names: new Map(), floatPrecision: !dialect.es || stage !== 'fragment' }];
  }

  get scope(): Scope {
    return this.scopes.at(-1)!;
  }

  get atTopLevel(): boolean {
    return this.scopes.length === 1;
  }

  nextSerial(): number {
    return this.serial++;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  accept(text: string): Token | undefined {
    return this.peek().text === text ? this.next() : undefined;
  }

  expect(text: string): Token {
    if (this.peek().text === text) return this.next();
    const [previous, token] = [this.peek(-1), this.peek()];
    const lineOf = ({ source, offset }: Token): number => source.locate(offset).line;
    // What is missing at the end of a line belongs there, not at whatever follows.
    if (token.kind !== 'other' && (previous.source !== token.source || lineOf(previous) !== lineOf(token))) {
      fail('syntax/unexpected', `expected '${text}' after '${previous.text}'`, previous);
    }
    return this.unexpected(`'${text}'`);
  }

  expectName(): Token {
    return this.peek().kind === 'name' ? this.next() : this.unexpected('a name');
  }

  unexpected(wanted: string): never {
    const token = this.peek();
    if (token.kind === 'other') {
      const point = token.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
      const shown = /[\p{C}\p{Z}]/u.test(token.text) ? '' : `'${token.text}' `;
      fail('syntax/character', `the character ${shown}(U+${point}) can stand only in a comment`, token);
    }
    const found = token.kind === 'end' ? 'the end of the code' : `'${token.text}'`;
    return fail('syntax/unexpected', `expected ${wanted}, but found ${found}`, token);
  }

  /** Parses one level deeper, within the limit. */
  nested<T>(parse: () => T): T {
    if (++this.depth > limits.nesting) fail('limit/nesting', `nested more than ${limits.nesting} deep`, this.peek());
    const result = parse();
    this.depth--;
    return result;
  }

  scoped<T>(parse: () => T): T {
    this.scopes.push({ names: new Map(), floatPrecision: this.scope.floatPrecision });
    const result = parse();
    this.scopes.pop();
    return result;
  }

  lookUp(name: string): Meaning | undefined {
    for (let index = this.scopes.length - 1; index >= 0; index--) {
      const meaning = this.scopes[index].names.get(name);
      if (meaning) return meaning;
    }
    return undefined;
  }

  lookUpBuiltin(token: Token): Variable | undefined {
    const name = builtinSynonyms.get(token.text) ?? token.text;
    const variable =
      this.builtins.get(name) ?? stageVariable(this, name, token) ?? builtinVariable(name, token, this.stage);
    if (variable) this.builtins.set(name, variable);
    return variable;
  }

  visibleNames(): string[] {
    return this.scopes.flatMap((scope) => [...scope.names.keys()]);
  }

  checkName(name: string, at: Span): void {
    if (name.startsWith('gl_')) fail('glsl/reserved', `'${name}' starts with 'gl_', which is reserved`, at);
    if (isReserved(name, this.dialect))
      fail('glsl/reserved', `'${name}' is a reserved word`, at, ['choose another name']);
    if (name.length > limits.tokenLength - 24) fail('limit/program-size', 'this name is too long', at);
  }

  declare(name: string, meaning: Meaning): void {
    this.checkName(name, meaning.at);
    const earlier = this.scope.names.get(name);
    if (earlier) {
      fail('glsl/redeclared', `'${name}' is already declared`, meaning.at, [
        `first declared at ${describePlace(earlier.at)}`,
      ]);
    }
    this.scope.names.set(name, meaning);
  }
}
