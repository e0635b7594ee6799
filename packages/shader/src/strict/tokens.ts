// What shows in a token and its neighbours: words, literals, operators and small pieces of syntax.
import type { Token } from '../tokens/lexer.js';
import { builtinType } from '../tree/data-types.js';
import { features } from './features.js';
import { functionAvailability, isReservedBy, keywordAvailability, variableAvailability } from './names.js';
import type { OwnNames } from './own-names.js';
import type { StatedVersion } from './stated-version.js';

export function checkTokens(tokens: readonly Token[], own: OwnNames, stated: StatedVersion): void {
  let inLayout = false;
  tokens.forEach((token, index) => {
    const { kind, text } = token;
    const isCall = tokens[index + 1]?.text === '(';
    // A layout's names are no keywords, and are checked with the qualifiers.
    inLayout = inLayout ? text !== ')' : text === 'layout' && isCall && !own.all.has(text);
    if (kind === 'number') checkNumber(token, stated);
    else if (kind === 'symbol') checkSymbol(tokens, index, stated);
    else if (kind !== 'name' || inLayout) return;
    else if (isReservedBy(stated, text)) stated.forbid(`'${text}' as a name`, token, 'choose another name');
    else if (text.startsWith('gl_')) requireName(variableAvailability, token, stated);
    else if (text === 'length' && isCall && tokens[index - 1]?.text === '.') {
      const owner = tokens[index - 2];
      if (owner.kind === 'name' && !own.arrays.has(owner.text) && !owner.text.startsWith('gl_'))
        stated.require("'.length()' of a vector or matrix", features.vectorLength, token);
      else stated.require("'.length()'", features.arrayLength, token);
    } else if (!own.all.has(text)) {
      requireName(keywordAvailability, token, stated);
      // The parser leaves no call in the tree for some functions.
      if (isCall) requireName(functionAvailability, token, stated);
    }
  });
  checkSemicolons(tokens, stated);
  if (stated.es && stated.version >= 300) checkSamplerPrecisions(tokens, stated);
}

/** Finds those at the top level that end nothing, as after a function's body. */
function checkSemicolons(tokens: readonly Token[], stated: StatedVersion): void {
  let depth = 0;
  let inFunction = false;
  let betweenDeclarations = true;
  tokens.forEach((token, index) => {
    const { text } = token;
    if (text === ';' && betweenDeclarations)
      stated.require("a ';' that ends nothing", features.emptyDeclaration, token);
    if (text === '{' && depth++ === 0) inFunction = tokens[index - 1].text === ')';
    if (text === '}') depth--;
    betweenDeclarations = depth === 0 && (text === ';' || (text === '}' && inFunction));
  });
}

function requireName(table: typeof keywordAvailability, token: Token, stated: StatedVersion): void {
  const availability = table(token.text);
  if (availability) stated.require(`'${token.text}'`, availability, token);
}

function checkNumber(token: Token, stated: StatedVersion): void {
  if (/u$/i.test(token.text)) stated.require('an unsigned number', features.integers, token);
  else if (/^(?!0x).*f$/i.test(token.text)) stated.require("the suffix 'f'", features.floatSuffix, token);
}

function checkSymbol(tokens: readonly Token[], index: number, stated: StatedVersion): void {
  const token = tokens[index];
  const [before, after] = [tokens[index - 1], tokens[index + 1]];
  if (/^(~|([%&|^]|<<|>>)=?)$/.test(token.text))
    stated.require(`the operator '${token.text}'`, features.integers, token);
  else if (token.text === '{' && before?.text === '=')
    stated.require('an initialiser in braces', features.initializerList, token);
  else if (token.text === '[' && after.text === '[') stated.require("'[[…]]'", features.attributes, token);
  // Only in `float[2] x` does a name follow a bracket.
  else if (token.text === ']' && after.kind === 'name' && before.text !== ']')
    stated.require("an array's size on its type", features.arrayType, token);
}

/** GLSL ES gives a default precision to two sampler types only. */
function checkSamplerPrecisions(tokens: readonly Token[], stated: StatedVersion): void {
  const settled = new Set(['sampler2D', 'samplerCube']);
  let precise = false;
  tokens.forEach((token, index) => {
    const { text } = token;
    if (token.kind !== 'name') precise &&= !/^[;,{]$/.test(text);
    else if (/^(lowp|mediump|highp)$/.test(text)) precise = true;
    else if (tokens[index - 2]?.text === 'precision') settled.add(text);
    else if (!precise && !settled.has(text) && tokens[index + 1].text !== '(' && isSampler(text, stated)) {
      stated.forbid(`'${text}' without a precision`, token, `add 'precision highp ${text};' above`);
    }
  });
}

function isSampler(name: string, stated: StatedVersion): boolean {
  const availability = builtinType(name)?.kind === 'sampler' && keywordAvailability(name);
  return !!availability && stated.allows(availability);
}
