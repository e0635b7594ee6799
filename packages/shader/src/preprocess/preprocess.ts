// The preprocessor turns one stage's files into tokens, each of which knows where the user wrote it.
import { limits } from '../contract/limits.js';
import type { CompileOptions, Stage } from '../contract/types.js';
import type { Files } from '../source/files.js';
import { describePlace, fail, type Report } from '../source/report.js';
import { SourceText, type Span } from '../source/source-text.js';
import { lex, spell, type Chunk, type Token } from '../tokens/lexer.js';
import { evaluateDirective } from './condition.js';
import { checkExtension, extensionsOf, readVersion, unstatedDialect, type Dialect } from './dialect.js';
import { Macros } from './macros.js';
import { stageOfPragma, type Outline } from './outline.js';

export interface Preprocessed {
  /** The last one is of kind `end`. */
  readonly tokens: readonly Token[];
  readonly dialect: Dialect;
  readonly invariantAll: boolean;
  /** Those that `#extension` turned on. */
  readonly extensions: ReadonlySet<string>;
  /** Those that took effect, apart from conditions, each without its `#`. */
  readonly directives: readonly { readonly tokens: readonly Token[]; readonly afterCode: boolean }[];
  readonly defines: NonNullable<CompileOptions['defines']>;
  /** By storage block, from `#pragma record(Block, elements)`. */
  readonly recordSizes: ReadonlyMap<string, { readonly at: Token; readonly elements: number }>;
}

interface Conditional {
  readonly at: Token;
  active: boolean;
  /** A branch was taken, or none may be. */
  settled: boolean;
  sawElse: boolean;
}

export function preprocess(
  file: Outline,
  stage: Stage,
  files: Files,
  defines: CompileOptions['defines'],
  report: Report,
): Preprocessed {
  const preprocessor = new Preprocessor(stage, files, report);
  const start: Token = { kind: 'end', text: '', spaceBefore: false, source: file.source, offset: 0, length: 1 };
  preprocessor.start(start, defines ?? {});
  preprocessor.run(file.shared);
  preprocessor.run(file.sections.get(stage)?.chunks ?? []);
  const { tokens, dialect, invariantAll, extensions, directives, recordSizes } = preprocessor;
  tokens.push({ ...(tokens.at(-1) ?? start), kind: 'end', text: '' });
  return { tokens, dialect, invariantAll, extensions, directives, recordSizes, defines: defines ?? {} };
}

class Preprocessor {
  readonly tokens: Token[] = [];
  dialect = unstatedDialect;
  invariantAll = false;
  readonly extensions = new Set<string>();
  readonly directives: { tokens: readonly Token[]; afterCode: boolean }[] = [];
  readonly recordSizes = new Map<string, { at: Token; elements: number }>();
  private readonly macros = new Macros();
  private versionAt?: Token;
  private readonly once = new Set<string>();
  private readonly guards = new Map<string, string | undefined>();
  private includeCount = 0;

  constructor(
    private readonly stage: Stage,
    private readonly files: Files,
    private readonly report: Report,
  ) {}

  start(at: Token, defines: NonNullable<CompileOptions['defines']>): void {
    this.macros.setPredefined(predefinedMacros(this.dialect), at);
    for (const [name, value] of Object.entries(defines)) {
      const text = typeof value === 'boolean' ? Number(value) : value;
      const source = new SourceText('<defines>', `#define ${name} ${text}`.replace(/[\r\n]+/g, ' '));
      const [directive, ...rest] = lex(source)[0].tokens;
      if (!/^\w+(\(.*\))?$/.test(name))
        fail('preprocess/macro', `'${name}' is not a macro's name`, rest[0] ?? directive);
      this.macros.define(rest, directive);
    }
  }

  /** Reads a file, or one section of it. */
  run(chunks: readonly Chunk[]): void {
    const open: Conditional[] = [];
    const tokensBefore = this.tokens.length;
    for (const chunk of chunks) {
      const active = open.at(-1)?.active ?? true;
      this.macros.spend(chunk.tokens.length + 1, chunk.hash ?? chunk.tokens[0]);
      if (!chunk.hash) {
        if (active) this.macros.expand(chunk.tokens, this.tokens);
        continue;
      }
      const [directive, ...rest] = chunk.tokens;
      if (!directive) continue;
      if (active && !/^(if|el|endif)/.test(directive.text))
        this.directives.push({ tokens: chunk.tokens, afterCode: this.tokens.length > tokensBefore });
      if (/^(if|ifdef|ifndef)$/.test(directive.text)) {
        const taken = active && this.test(directive, rest);
        open.push({ at: directive, active: taken, settled: taken || !active, sawElse: false });
      } else if (/^(elif|else|endif)$/.test(directive.text)) this.branch(open, directive, rest);
      else if (!active) continue;
      else if (directive.text === 'version') this.version(directive, rest, this.tokens.length > tokensBefore);
      else this.directive(chunk, directive, rest);
    }
    const unclosed = open.pop()?.at;
    if (unclosed) fail('preprocess/conditional', `this '#${unclosed.text}' has no '#endif'`, unclosed);
  }

  private test(directive: Token, rest: Token[]): boolean {
    if (!directive.text.endsWith('def')) {
      return evaluateDirective(this.macros.expand(rest, [], true), directive, 1, this.dialect.es)[0] !== 0;
    }
    if (rest.length !== 1 || rest[0].kind !== 'name') {
      fail('preprocess/conditional', `'#${directive.text}' takes one macro's name`, rest.at(-1) ?? directive);
    }
    return this.macros.has(rest[0].text) === (directive.text === 'ifdef');
  }

  private branch(open: Conditional[], directive: Token, rest: Token[]): void {
    const top = open.at(-1) ?? fail('preprocess/conditional', `this '#${directive.text}' has no '#if'`, directive);
    if (directive.text !== 'elif' && rest.length > 0) {
      this.report.warn('preprocess/conditional', `the text after '#${directive.text}' is ignored`, rest[0]);
    }
    if (directive.text === 'endif') return void open.pop();
    if (top.sawElse) fail('preprocess/conditional', `'#${directive.text}' cannot follow '#else'`, directive);
    top.sawElse = directive.text === 'else';
    top.active = !top.settled && (top.sawElse || this.test(directive, rest));
    top.settled ||= top.active;
  }

  private version(directive: Token, rest: Token[], afterCode: boolean): void {
    const dialect = readVersion(rest, directive);
    if (afterCode) fail('preprocess/version', "'#version' must come before any code", directive);
    if (this.versionAt && dialect.version !== this.dialect.version) {
      fail('preprocess/version', `the ${this.stage} stage already has version ${this.dialect.version}`, rest[0], [
        `stated at ${describePlace(this.versionAt)}`,
      ]);
    }
    this.versionAt = rest[0];
    this.dialect = dialect;
    this.macros.setPredefined(predefinedMacros(dialect, rest[1]?.text), directive);
  }

  private directive(chunk: Chunk, directive: Token, rest: Token[]): void {
    switch (directive.text) {
      case 'define':
        return this.macros.define(rest, directive);
      case 'undef':
        return this.macros.undefine(rest[0], directive);
      case 'include':
        return this.include(directive, rest);
      case 'extension':
        checkExtension(rest, directive, this.report);
        return void this.extensions[rest[2].text === 'disable' ? 'delete' : 'add'](rest[0].text);
      case 'error':
        return fail('preprocess/error', spell(rest) || '#error', directive);
      case 'warning':
        return this.report.warn('preprocess/error', spell(rest) || '#warning', directive);
      case 'line':
        return this.line(directive, rest);
      case 'pragma':
        return this.pragma(chunk, rest);
      default:
        fail('preprocess/directive', `'#${directive.text}' is not a directive`, directive);
    }
  }

  private line(directive: Token, rest: Token[]): void {
    const { source, offset } = directive;
    const { es, version } = this.dialect;
    const numbers = this.macros.expand(rest).filter((token) => token.kind !== 'string');
    const [line, file = this.macros.lineMarks.get(source)?.file ?? 0] = evaluateDirective(numbers, directive, 2, es);
    // Before 3.30 the number is that of the directive's own line.
    const shift = line - source.locate(offset).line - Number(es || version >= 330);
    this.macros.lineMarks.set(source, { shift, file });
  }

  private pragma(chunk: Chunk, rest: Token[]): void {
    const text = rest.map((token) => token.text).join(' ');
    const stage = stageOfPragma(chunk);
    if (text === 'once') this.once.add(this.files.identify(rest[0].source.path));
    else if (text === 'STDGL invariant ( all )') this.invariantAll = true;
    else if (rest[0]?.text === 'record') {
      const [, block, elements] =
        /^record \( (\w+) , ([1-9]\d*) \)$/.exec(text) ??
        fail('preprocess/directive', "expected '#pragma record(BlockName, elements)'", rest[0]);
      this.recordSizes.set(block, { at: rest[2], elements: Number(elements) });
    } else if (stage && stage !== this.stage) {
      fail('stage/pragma', `the ${this.stage} stage includes a file that starts a ${stage} section`, rest[0]);
    }
  }

  private include(directive: Token, rest: Token[]): void {
    const tokens = rest[0]?.kind === 'name' ? this.macros.expand(rest) : rest;
    const name = /^(?:"([^"]+)"|<(.+)>);?$/.exec(spell(tokens));
    if (!name) fail('preprocess/directive', `expected a file, as in '#include "light.glsl"'`, rest[0] ?? directive);
    const last = rest.at(-1)!;
    const at: Span = {
      source: directive.source,
      offset: rest[0].offset,
      length: last.offset + last.length - rest[0].offset,
    };
    const source = this.files.resolve(name[1] ?? name[2], at);
    const identity = this.files.identify(source.path);
    const guard = this.guards.get(identity);
    if (this.once.has(identity) || (guard && this.macros.has(guard))) return;
    this.checkChain(source, at);
    const chunks = lex(source);
    this.guards.set(identity, guardOf(chunks));
    this.run(chunks);
  }

  private checkChain(source: SourceText, at: Span): void {
    const chain = [source];
    for (let link: Span | undefined = at; link; link = link.source.includedAt) chain.unshift(link.source);
    // A file may be entered twice, as its own conditions can stop it the second time. A third time is a cycle.
    const visits = chain.filter(({ path }) => path === source.path);
    if (visits.length > 2) {
      const cycle = chain.slice(chain.indexOf(visits[0]), chain.indexOf(visits[1]) + 1).map(({ path }) => path);
      fail('preprocess/include-cycle', `files include each other: ${cycle.join(' → ')}`, visits[1].includedAt!, [
        "start each with '#pragma once', or move what they share to another file",
      ]);
    }
    if (chain.length > limits.includeDepth + 1) {
      fail('limit/includes', `includes are nested more than ${limits.includeDepth} deep`, at);
    }
    if (++this.includeCount > limits.includes) fail('limit/includes', `more than ${limits.includes} includes`, at);
  }
}

function predefinedMacros(dialect: Dialect, profile = 'core'): Map<string, number> {
  const { es, version } = dialect;
  const flags = extensionsOf(dialect);
  if (es) flags.push('GL_ES');
  if (es || version >= 130) flags.push('GL_FRAGMENT_PRECISION_HIGH');
  if (!es && version >= 150) flags.push('GL_core_profile', `GL_${profile}_profile`);
  return new Map([['__VERSION__', version], ...flags.map((flag) => [flag, 1] as const)]);
}

/** The macro of an `#ifndef` that spans the whole file, which then need not be read again. */
function guardOf(chunks: readonly Chunk[]): string | undefined {
  const words = chunks.map(({ hash, tokens }) => (hash && tokens[0]?.text) ?? '');
  if (words[0] !== 'ifndef') return undefined;
  let depth = 0;
  const end = words.findIndex((word) => {
    if (word.startsWith('if')) depth++;
    return word === 'endif' ? --depth === 0 : depth === 1 && word.startsWith('el');
  });
  return end === words.length - 1 ? chunks[0].tokens[1]?.text : undefined;
}
