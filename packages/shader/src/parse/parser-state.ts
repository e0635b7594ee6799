import { limits } from '../contract/limits.js';
import type { Stage } from '../contract/types.js';
import type { Dialect } from '../preprocess/dialect.js';
import type { Preprocessed } from '../preprocess/preprocess.js';
import type { Code } from '../source/codes.js';
import { describePlace, fail, type Report } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import type { Token } from '../tokens/lexer.js';
import type { Member, StructType } from '../tree/data-types.js';
import type { Expression, Qualifiers, Signature, StageLayout, Variable } from '../tree/tree.js';
import { builtinSynonyms, builtinVariable } from './builtin-variables.js';
import { legacyVariable } from './legacy-variables.js';
import { requireInPerVertex } from './per-vertex.js';
import { stageVariable } from './stage-variables.js';
import type { Subroutines, SubroutineType } from './subroutines.js';
import { isReserved } from './words.js';

/** What a name can stand for. */
export type Meaning =
  | Variable
  | StructType
  | SubroutineType
  | {
      readonly kind: 'subroutine-uniform';
      readonly at: Span;
      readonly variable: Variable;
      readonly dispatcher: Signature;
    }
  | { readonly kind: 'functions'; readonly at: Span; readonly overloads: Signature[] }
  /** The instance name of push constants. */
  | { readonly kind: 'group'; readonly at: Span; readonly variables: readonly Variable[] }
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
  readonly builtinStructs = new Map<string, StructType>();
  /** The structs that stand for inner arrays. */
  readonly rows: StructType[] = [];
  /** It reads code that a pass wrote, to which those are structs like any other. */
  quoting = false;
  readonly variables: Variable[] = [];
  readonly structs: Map<StructType, boolean> = new Map();
  /** What the stage's earlier files declared at their top level. */
  readonly earlierFiles = new Map<string, Meaning>();
  /** The functions and the globals' initialisers of all the stage's files. */
  readonly signatures = new Map<string, Signature[]>();
  readonly initializers = new Map<Variable, Expression>();
  readonly subroutines: Subroutines = { types: new Map(), indices: new Map() };
  /** This file's blocks, as `uniform Lights`. */
  readonly blocks = new Set<string>();
  /** The built-in variables that this file has named, and its own members of `gl_PerVertex`. */
  readonly namedBuiltins = new Set<string>();
  redeclaresCoordinate = false;
  perVertex: { in?: readonly Member[]; out?: readonly Member[] } = {};
  /** Where the stage asks for `early_fragment_tests`. */
  earlyTests?: Token;
  /** Set by `layout(row_major) uniform;`. */
  blockLayout: Qualifiers['layout'] = new Map();
  readonly layout: StageLayout = {};
  private scopes: Scope[] = [];
  private position = 0;
  private depth = 0;

  constructor(
    public file: Preprocessed,
    readonly stage: Stage,
    readonly report: Report,
    private readonly whole: boolean,
  ) {}

  startFile(file: Preprocessed): void {
    for (const [name, meaning] of this.scopes[0]?.names ?? []) {
      if (meaning.kind !== 'functions') this.earlierFiles.set(name, meaning);
    }
    this.file = file;
    this.position = 0;
    this.blockLayout = new Map();
    this.blocks.clear();
    this.namedBuiltins.clear();
    this.perVertex = {};
    this.redeclaresCoordinate = false;
    this.scopes = [{ names: new Map(), floatPrecision: !file.dialect.es || this.stage !== 'fragment' }];
  }

  /** Reports the lack of something that another file of the stage could hold. */
  incomplete(code: Code, message: string, at: Span, notes: readonly string[] = []): void {
    if (this.whole) fail(code, message, at, notes);
    this.report.warn(code, message, at, [...notes, 'a program needs it, here or in another file of this stage']);
  }

  get dialect(): Dialect {
    return this.file.dialect;
  }

  get scope(): Scope {
    return this.scopes.at(-1)!;
  }

  get atTopLevel(): boolean {
    return this.scopes.length === 1;
  }

  peek(ahead = 0): Token {
    const { tokens } = this.file;
    return tokens[Math.min(this.position + ahead, tokens.length - 1)];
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
    if (!token.text.startsWith('gl_')) return undefined;
    const name = builtinSynonyms.get(token.text) ?? token.text;
    const variable =
      this.builtins.get(name) ??
      stageVariable(this, name, token) ??
      builtinVariable(this, name, token) ??
      legacyVariable(this, name, token);
    if (!variable) return undefined;
    requireInPerVertex(this, name, token);
    this.builtins.set(name, variable);
    this.namedBuiltins.add(name);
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
