import type { Stage } from '../contract/types.js';
import { fail } from '../source/report.js';
import type { SourceText } from '../source/source-text.js';
import { allStages } from '../source/stage-of-path.js';
import { lex, spell, type Chunk, type Token } from '../tokens/lexer.js';

/** How a file divides into stages, and the partners that it names. Macros play no part in it. */
export interface Outline {
  readonly source: SourceText;
  /** Everything before the first stage pragma. */
  readonly shared: readonly Chunk[];
  readonly sections: ReadonlyMap<Stage, { readonly at: Token; readonly chunks: Chunk[] }>;
  /** The string of each `#pragma link`. */
  readonly links: readonly Token[];
  /** The word after `#pragma dialect`. */
  readonly dialect?: Token;
  /** The first stage or link pragma inside an `#if`. Only a host lets that pass, and the file then has no sections. */
  readonly misplaced?: Token;
}

export function outline(source: SourceText): Outline {
  const shared: Chunk[] = [];
  const sections = new Map<Stage, { at: Token; chunks: Chunk[] }>();
  const links: Token[] = [];
  let current = shared;
  let depth = 0;
  let dialect: Token | undefined;
  let misplaced: Token | undefined;
  const chunks = lex(source);
  for (const chunk of chunks) {
    const [directive, word, value] = chunk.hash ? chunk.tokens : [];
    if (directive?.text.startsWith('if')) depth++;
    if (directive?.text === 'endif') depth--;
    const stage = stageOfPragma(chunk);
    const isLink = directive?.text === 'pragma' && word?.text === 'link';
    if (directive?.text === 'pragma' && word?.text === 'dialect')
      dialect = chunk.tokens.findLast(({ kind }) => kind === 'name');
    if ((stage || isLink) && depth > 0) misplaced ??= word;
    else if (stage) {
      if (sections.has(stage)) fail('stage/duplicate', `this file already has a ${stage} section`, word);
      sections.set(stage, { at: word, chunks: (current = []) });
    } else if (isLink) {
      if (value?.kind !== 'string') fail('stage/pragma', `expected a file, as in '#pragma link "common.vert"'`, word);
      links.push(value);
    } else current.push(chunk);
  }
  if (!misplaced) return { source, shared, sections, links, dialect };
  const whole = chunks.filter((chunk) => !stageOfPragma(chunk));
  return { source, shared: whole, sections: new Map(), links, dialect, misplaced };
}

/** The stage that `#pragma stage vertex` or `#pragma shader_stage(vertex)` starts. */
export function stageOfPragma({ hash, tokens }: Chunk): Stage | undefined {
  if (!hash || tokens[0]?.text !== 'pragma' || !/^(shader_)?stage$/.test(tokens[1]?.text ?? '')) return undefined;
  const name = spell(tokens.slice(2)).replace(/^\(\s*(.*?)\s*\)$/, '$1');
  if (name.startsWith('tess')) fail('unsupported/stage', 'neither WebGL2 nor WebGPU has tessellation', tokens[1]);
  return (
    allStages.find((stage) => stage === name) ??
    fail(
      'stage/pragma',
      `'${name}' is not a stage`,
      tokens.findLast((token) => token.kind === 'name')!,
      ["write '#pragma stage vertex' or '#pragma stage fragment'"],
    )
  );
}
