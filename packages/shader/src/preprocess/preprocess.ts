// The preprocessor turns one stage's files into tokens, each of which knows where the user wrote it.
import type { CompileOptions, Stage } from '../contract/types.js';
import type { Files } from '../source/files.js';
import { describePlace, fail, type Report } from '../source/report.js';
import { SourceText } from '../source/source-text.js';
import { lex, spell, type Chunk, type Token } from '../tokens/lexer.js';
import { evaluateDirective } from './condition.js';
import {
  checkExtension,
  enabledExtensions,
  extensionsOf,
  readVersion,
  unstatedDialect,
  type Dialect,
} from './dialect.js';
import { withoutOverridden, type Frame } from './frame.js';
import { Modules } from './glslify.js';
import { Includes } from './includes.js';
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
  frame: Frame = {},
): Preprocessed {
  const preprocessor = new Preprocessor(stage, files, report, frame);
  const start: Token = { kind: 'end', text: '', spaceBefore: false, source: file.source, offset: 0, length: 1 };
  const tokens = preprocessor.read(file, start, defines ?? {});
  const { dialect, invariantAll, extensions, directives, recordSizes } = preprocessor;
  tokens.push({ ...(tokens.at(-1) ?? start), kind: 'end', text: '' });
  return { tokens, dialect, invariantAll, extensions, directives, recordSizes, defines: defines ?? {} };
}

class Preprocessor {
  private readonly tokens: Token[] = [];
  dialect = unstatedDialect;
  invariantAll = false;
  readonly extensions = new Set<string>();
  readonly directives: { tokens: readonly Token[]; afterCode: boolean }[] = [];
  readonly recordSizes = new Map<string, { at: Token; elements: number }>();
  private readonly macros = new Macros();
  private versionAt?: Token;
  private readonly includes: Includes;
  private readonly modules: Modules | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly files: Files,
    private readonly report: Report,
    private readonly frame: Frame,
  ) {
    const run = (chunks: readonly Chunk[]): void => this.run(chunks);
    this.includes = new Includes(files, this.macros, this.tokens, run);
    this.modules = frame.glslify ? new Modules(files, this.includes, run) : undefined;
  }

  /** The host's declarations, the preludes, the file, and the host's `main`. */
  read(file: Outline, start: Token, defines: NonNullable<CompileOptions['defines']>): Token[] {
    const { version = unstatedDialect, macros = {}, declarations, preludes = [], main } = this.frame;
    const section = ({ sections }: Outline): readonly Chunk[] => sections.get(this.stage)?.chunks ?? [];
    this.dialect = version;
    this.macros.setPredefined(predefinedMacros(version, enabledExtensions([...file.shared, ...section(file)])), start);
    this.defineAll(macros, true);
    this.defineAll(defines, false);
    // What comes before the file must know its version too.
    const [first, ...rest] = file.shared[0]?.hash ? file.shared[0].tokens : [];
    if (first?.text === 'version') this.version(first, rest, false);

    if (declarations) this.run(lex(new SourceText('<host>', declarations, start)));
    const declared = this.tokens.length;
    for (const prelude of preludes) {
      this.run(prelude.shared);
      this.run(section(prelude));
      this.includes.once.add(this.files.identify(prelude.source.path));
    }
    this.run(file.shared);
    this.run(section(file));
    if (main) this.addMain(main);
    const tokens = declared > 0 ? withoutOverridden(this.tokens, declared) : this.tokens;
    return this.modules?.finish(tokens) ?? tokens;
  }

  private addMain({ code, at: { source, offset, length } }: NonNullable<Frame['main']>): void {
    const hasFunction = (name: string): boolean =>
      this.tokens.some(({ text }, index) => text === name && this.tokens[index + 1]?.text === '(');
    if (hasFunction('main')) return;
    const tokens = lex(new SourceText('<host>', code))[0].tokens.map((token) => ({ ...token, source, offset, length }));
    // The file's macros are not meant for this code, unless one of them stands in for the function that it calls.
    if (hasFunction(source.text.slice(offset, offset + length))) this.tokens.push(...tokens);
    else this.run([{ tokens }]);
  }

  private defineAll(defines: NonNullable<CompileOptions['defines']>, weak: boolean): void {
    for (const [name, value] of Object.entries(defines)) {
      const text = typeof value === 'boolean' ? Number(value) : value;
      const source = new SourceText(weak ? '<host>' : '<defines>', `#define ${name} ${text}`.replace(/[\r\n]+/g, ' '));
      const [directive, ...rest] = lex(source)[0].tokens;
      if (!/^\w+(\(.*\))?$/.test(name))
        fail('preprocess/macro', `'${name}' is not a macro's name`, rest[0] ?? directive);
      this.macros.define(rest, directive, weak);
    }
  }

  /** Reads a file, or one section of it. */
  private run(chunks: readonly Chunk[]): void {
    const open: Conditional[] = [];
    const tokensBefore = this.tokens.length;
    for (const chunk of chunks) {
      const active = open.at(-1)?.active ?? true;
      this.macros.spend(chunk.tokens.length + 1, chunk.hash ?? chunk.tokens[0]);
      if (!chunk.hash) {
        if (active) this.macros.expand(this.renamed(chunk.tokens), this.tokens);
        continue;
      }
      const [directive, ...written] = chunk.tokens;
      if (!directive) continue;
      const rest = /^(if|elif|define|undef)/.test(directive.text) ? this.renamed(written) : written;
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

  private renamed(tokens: Token[]): Token[] {
    return this.modules?.rename(tokens) ?? tokens;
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
    this.macros.setPredefined(predefinedMacros(dialect, [], rest[1]?.text), directive);
  }

  private directive(chunk: Chunk, directive: Token, rest: Token[]): void {
    switch (directive.text) {
      case 'define':
        return this.macros.define(rest, directive);
      case 'undef':
        return this.macros.undefine(rest[0], directive);
      case 'include':
        return this.includes.directive(directive, rest, this.frame.findInclude);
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
    if (text === 'once') this.includes.once.add(this.files.identify(rest[0].source.path));
    else if (rest[0]?.text === 'glslify') this.modules?.pragma(rest);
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
}

function predefinedMacros(dialect: Dialect, enabled: readonly string[], profile = 'core'): Map<string, number> {
  const { es, version } = dialect;
  const flags = [...extensionsOf(dialect), ...enabled];
  if (es) flags.push('GL_ES');
  if (es || version >= 130) flags.push('GL_FRAGMENT_PRECISION_HIGH');
  if (!es && version >= 150) flags.push('GL_core_profile', `GL_${profile}_profile`);
  return new Map([['__VERSION__', version], ...flags.map((flag) => [flag, 1] as const)]);
}
