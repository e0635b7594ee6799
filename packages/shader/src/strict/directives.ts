import type { Preprocessed } from '../preprocess/preprocess.js';
import { spell, type Token } from '../tokens/lexer.js';
import { features } from './features.js';
import type { StatedVersion } from './stated-version.js';

/** `#include` and our own pragmas are in no version. They are the build's, and so always allowed. */
export function checkDirectives({ directives, tokens: code }: Preprocessed, stated: StatedVersion): void {
  const { stage, at } = stated;
  if (stage === 'geometry') stated.require('a geometry stage', features.geometryStage, at);
  if (stage === 'compute') stated.require('a compute stage', features.computeStage, at);

  const [first] = directives.find(({ tokens: [name] }) => name.source === at.source && name.text !== 'pragma')!.tokens;
  if (first.text !== 'version') stated.forbid(`'#${first.text}' before '#version'`, first, "put '#version' first");

  for (const { tokens, afterCode } of directives) {
    const [name, ...rest] = tokens;
    checkContinuations(tokens, stated);
    if (name.text === 'define') checkMacro(rest, stated);
    else if (name.text === 'extension' && afterCode) {
      stated.forbid("'#extension' after code", name, "move it to just below '#version'");
    } else if (name.text === 'pragma' && /^STDGL invariant ?\( ?all ?\)$/.test(spell(rest))) {
      if (stage === 'fragment' && stated.es && stated.version >= 300)
        stated.forbid("'invariant(all)' in a fragment stage", name, 'keep it to the vertex stage');
    }
  }
  checkContinuations(code, stated);
}

function checkMacro(tokens: readonly Token[], stated: StatedVersion): void {
  for (const token of tokens) {
    if (token.text === '##') stated.require("the operator '##'", features.tokenPasting, token);
    else if (token.text === '#') stated.forbid("'#' in a macro", token, 'remove it, as GLSL has no strings');
  }
}

function checkContinuations(tokens: readonly Token[], stated: StatedVersion): void {
  if (stated.allows(features.lineContinuation)) return;
  const continuation = /[ \t]*\\\n/y;
  for (const { source, offset, length } of tokens) {
    continuation.lastIndex = offset + length;
    if (!continuation.test(source.text)) continue;
    const at = { source, offset: continuation.lastIndex - 2, length: 1 };
    stated.require("continuing a line with '\\'", features.lineContinuation, at);
  }
}
