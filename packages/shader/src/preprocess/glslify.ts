// glslify's modules. Each is read where it is required, with its top-level names made unique, so that only its export
// is shared. At the end, every name that clashes with no other gets its own spelling back.
import type { Files } from '../source/files.js';
import { joinPath } from '../source/paths.js';
import { fail } from '../source/report.js';
import type { SourceText, Span } from '../source/source-text.js';
import { spell, type Chunk, type Token } from '../tokens/lexer.js';
import { spanOf, type Includes } from './includes.js';
import { splitAtCommas, topLevel, type TopLevel } from './top-level.js';

/** What each of a module's names stands for. */
type Names = Map<string, readonly Token[]>;

const suffix = /_glslify\d+$/;
const endings = ['.glsl', '/index.glsl'];

/** The app and the other stage know these by name. */
function isInterface({ tokens, names }: TopLevel): boolean {
  const qualifiers = tokens.slice(0, tokens.indexOf(names[0]));
  return qualifiers.some(({ text }) => /^(uniform|attribute|varying|in|out)$/.test(text));
}

/** Its top-level names, and its macros but for those that it asks about, which whoever requires it may define. */
function ownNames(chunks: readonly Chunk[]): Token[] {
  const directives = chunks.filter(({ hash }) => hash).map(({ tokens }) => tokens);
  const asked = directives
    .filter(([first]) => /^(el)?if/.test(first?.text))
    .flatMap((line) => line.map(({ text }) => text));
  const macros = directives.flatMap(([first, name]) =>
    first?.text === 'define' && name && !asked.includes(name.text) ? name : [],
  );
  const items = topLevel(chunks.flatMap(({ hash, tokens }) => (hash ? [] : tokens)));
  return [...macros, ...items.flatMap((item) => (isInterface(item) ? [] : item.names))];
}

export class Modules {
  private names: Names = new Map();
  private exported: readonly Token[] | undefined;
  /** The export of each module that has been read, by its identity and its bound names. */
  private readonly exports = new Map<string, readonly Token[] | undefined>();
  private count = 0;
  private inStruct = false;

  constructor(
    private readonly files: Files,
    private readonly includes: Includes,
    private readonly run: (chunks: readonly Chunk[]) => void,
  ) {}

  /** Spells tokens as the present module means them. Members keep their names. */
  rename(tokens: Token[]): Token[] {
    if (this.names.size === 0) return tokens;
    return tokens.flatMap((token, index) => {
      if (token.text === 'struct' || token.text === '}') this.inStruct = token.text === 'struct';
      const isMember = tokens[index - 1]?.text === '.' || (this.inStruct && /^[;,[]$/.test(tokens[index + 1]?.text));
      const meaning = isMember ? undefined : this.names.get(token.text);
      return meaning?.map(({ kind, text }) => ({ ...token, kind, text })) ?? token;
    });
  }

  /** Takes the tokens after `#pragma`. */
  pragma(tokens: Token[]): void {
    const [, alias, verb] =
      /^glslify ?: ?(?:(\w+) ?= ?)?(require|export|import) ?\(.+\) ?;?$/.exec(spell(tokens)) ??
      fail('preprocess/directive', "expected '#pragma glslify: name = require(path)', or 'export(name)'", tokens[0]);
    const texts = tokens.map(({ text }) => text);
    const [first, ...bindings] = splitAtCommas(tokens.slice(texts.indexOf('(') + 1, texts.lastIndexOf(')')));
    if (first.length === 0) fail('preprocess/directive', `'${verb}' needs an argument`, tokens[0]);
    if (verb === 'export') return void (this.exported = this.rename(first));
    const at = spanOf(first);
    const source = this.find(spell(first).replace(/^["']|["']$/g, ''), at);
    if (verb === 'import') return this.includes.take(source);
    const exported = this.require(source, new Map(bindings.map((binding) => this.bind(binding, at))));
    if (!alias) return;
    const fix = "end it with '#pragma glslify: export(name)'";
    this.names.set(alias, exported ?? fail('preprocess/directive', `'${source.path}' exports nothing`, at, [fix]));
  }

  /** Gives the stage's tokens their final spellings, and takes each uniform, input and output once. */
  finish(tokens: Token[]): Token[] {
    if (this.count === 0) return tokens;
    const taken = new Set(tokens.flatMap(({ text }, index) => (tokens[index - 1]?.text === '.' ? [] : text)));
    const spellings = new Map<string, string>();
    for (const unique of [...taken].filter((text) => suffix.test(text))) {
      const own = unique.replace(suffix, '');
      let spelling = own;
      for (let number = 1; taken.has(spelling); number++) spelling = `${own}_${number}`;
      taken.add(spelling);
      spellings.set(unique, spelling);
    }
    const declared = new Set<string>();
    return topLevel(tokens)
      .filter(
        (item) =>
          !isInterface(item) || declared.size < declared.add(item.tokens.map(({ text }) => text).join(' ')).size,
      )
      .flatMap((item) => item.tokens.map((token) => ({ ...token, text: spellings.get(token.text) ?? token.text })));
  }

  private bind([name, equals, ...value]: Token[], at: Span): [string, Token[]] {
    if (name?.kind !== 'name' || equals?.text !== '=' || value.length === 0)
      fail('preprocess/directive', "expected a bound name, as in 'require(./march.glsl, map = scene)'", name ?? at);
    return [name.text, this.rename(value)];
  }

  private require(source: SourceText, bound: Names): readonly Token[] | undefined {
    const key = [
      this.files.identify(source.path),
      ...[...bound].map(([name, value]) => `${name}=${spell(value)}`),
    ].join();
    if (this.exports.has(key)) return this.exports.get(key);
    const chunks = this.includes.enter(source);
    const { names, exported } = this;
    const number = ++this.count;
    const own = ownNames(chunks).map(
      (name) => [name.text, [{ ...name, text: `${name.text}_glslify${number}` }]] as const,
    );
    this.names = new Map([...own, ...bound]);
    this.exported = undefined;
    this.run(chunks);
    this.exports.set(key, this.exported);
    this.names = names;
    this.exported = exported;
    return this.exports.get(key);
  }

  /** As Node finds a module, with `.glsl` for `.js`, and a package's `glslify` field before its `main`. */
  private find(name: string, at: Span): SourceText {
    const manifest = this.files.find(`${name}/package.json`, at);
    const fields = ['glslify', 'main'].map(
      (field) => RegExp(`"${field}"\\s*:\\s*"([^"]+)"`).exec(manifest?.text ?? '')?.[1],
    );
    const entry = fields.find((path) => path && !/\.[cm]?js$/.test(path));
    const path = entry && joinPath(manifest!.path, `../${entry}`);
    const named = path && ['', ...endings].map((ending) => this.files.open(path + ending, at)).find(Boolean);
    return named || this.files.resolve(name, at, endings);
  }
}
