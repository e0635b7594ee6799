// Qualifiers are read from the tokens, as the tree keeps neither their order nor those that have no effect.
import type { Token } from '../tokens/lexer.js';
import { features } from './features.js';
import { layoutAvailability } from './names.js';
import type { StatedVersion } from './stated-version.js';

const order = [
  'layout',
  'precise',
  'invariant',
  'flat smooth noperspective',
  'centroid',
  'const',
  'attribute varying',
  'subroutine',
  'in out inout uniform',
  'lowp mediump highp',
];
const ranks = new Map(order.flatMap((words, rank) => words.split(' ').map((word) => [word, rank] as const)));

/** The qualifiers of one declaration. */
interface Run {
  readonly words: Token[];
  /** Each entry of its layouts: a name, and perhaps `=` and a value. */
  readonly layouts: Token[][];
  /** The index of the token after it. */
  end: number;
}

export function checkQualifiers(tokens: readonly Token[], ownNames: ReadonlySet<string>, stated: StatedVersion): void {
  const isQualifier = ({ text }: Token): boolean => ranks.has(text) && !ownNames.has(text);
  let [braces, parentheses] = [0, 0];
  for (let index = 0; index < tokens.length; index++) {
    if (isQualifier(tokens[index])) {
      const run = readRun(tokens, index, isQualifier);
      index = run.end;
      const isBlock = tokens[index + 1]?.text === '{' && tokens[index].text !== 'struct';
      checkOrder(run.words, stated);
      checkWords(run.words, tokens[index], braces > 0 ? 'member' : parentheses > 0 ? 'parameter' : 'global', stated);
      if (isBlock) checkBlock(run.words, tokens[index], stated);
      for (const entry of run.layouts) checkLayout(entry, run.words, isBlock || braces > 0, stated);
    }
    const { text } = tokens[index];
    braces += Number(text === '{') - Number(text === '}');
    parentheses += Number(text === '(') - Number(text === ')');
  }
}

function readRun(tokens: readonly Token[], start: number, isQualifier: (token: Token) => boolean): Run {
  const run: Run = { words: [], layouts: [], end: start };
  while (isQualifier(tokens[run.end])) {
    const word = tokens[run.end++];
    run.words.push(word);
    if (word.text !== 'layout' || tokens[run.end].text !== '(') continue;
    let depth = 0;
    do {
      const token = tokens[run.end++];
      depth += Number(token.text === '(') - Number(token.text === ')');
      if (depth === 1 && (token.text === '(' || token.text === ',')) run.layouts.push([]);
      else if (depth > 0) run.layouts.at(-1)!.push(token);
    } while (depth > 0);
  }
  return run;
}

function checkOrder(words: readonly Token[], stated: StatedVersion): void {
  words.slice(1).forEach((word, index) => {
    const before = words[index].text;
    if (word.text === 'layout' && before === 'layout')
      stated.require("a second 'layout'", features.severalLayouts, word);
    else if (ranks.get(word.text)! < ranks.get(before)!)
      stated.require(`'${word.text}' after '${before}'`, features.anyQualifierOrder, word);
  });
}

const find = (words: readonly Token[], pattern: RegExp): Token | undefined =>
  words.find(({ text }) => pattern.test(text));

function checkWords(
  words: readonly Token[],
  next: Token,
  place: 'global' | 'member' | 'parameter',
  stated: StatedVersion,
): void {
  const direction = find(words, /^(in|out)$/);
  const varying = find(words, /^varying$/);
  const interpolation = find(words, /^(flat|smooth|noperspective)$/);
  const precision = find(words, /^(lowp|mediump|highp)$/);
  const invariant = find(words, /^invariant$/);
  if (varying && direction) stated.require(`'varying ${direction.text}'`, features.varyingOut, varying);
  else if (direction && place === 'global' && !next.text.startsWith('gl_Frag'))
    stated.require(`'${direction.text}' on a global`, features.stageInOut, direction);
  if (varying && interpolation)
    stated.require(`'${interpolation.text}' with 'varying'`, features.interpolatedVarying, varying);
  if (varying && place === 'member') stated.forbid("'varying' in a block", varying, 'leave it out');
  if (precision && next.text === 'struct') stated.forbid('a precision on a struct', precision, 'put it on the members');
  if (invariant && direction?.text === 'in' && stated.es)
    stated.forbid("'invariant' on an input", invariant, 'keep it to the output of the stage before');
}

function checkBlock(words: readonly Token[], name: Token, stated: StatedVersion): void {
  if (find(words, /^uniform$/)) stated.require('a uniform block', features.uniformBlock, name);
  else if (find(words, /^(in|out)$/)) stated.require('a block of inputs or outputs', features.stageBlock, name);
}

function checkLayout(entry: readonly Token[], words: readonly Token[], inBlock: boolean, stated: StatedVersion): void {
  const [name, , ...value] = entry;
  if (value.length > 1 || value[0]?.kind === 'name')
    stated.require('an expression in a layout', features.layoutExpression, value[0]);
  if (name.text.toLowerCase() === 'index' && find(words, /^subroutine$/))
    return stated.require('an index on a subroutine', features.uniformLocation, name);
  if (name.text.toLowerCase() !== 'location') {
    const availability = layoutAvailability(name.text.toLowerCase());
    return availability && stated.require(`the layout '${name.text}'`, availability, name);
  }
  const storage = find(words, /^(in|out|uniform)$/)?.text ?? (find(words, /^attribute$/) && 'in');
  const outer = storage === (stated.stage === 'vertex' ? 'in' : stated.stage === 'fragment' && 'out');
  if (inBlock) stated.require('a location in or on a block', features.blockLocation, name);
  else if (storage === 'uniform') stated.require('a location on a uniform', features.uniformLocation, name);
  else if (outer) stated.require(`a location on a ${stated.stage} ${storage}put`, features.outerLocation, name);
  else stated.require('a location on a varying', features.varyingLocation, name);
}
