// The compiler reads every version as one wide language. Under `strict`, this folder holds each file to the version
// that it states. Tables say which versions have what, and the checks find where a file uses it: in the tokens for
// what the parser forgets, and in the tree for what takes types.
import type { Preprocessed } from '../preprocess/preprocess.js';
import type { Report } from '../source/report.js';
import type { SourceText, Span } from '../source/source-text.js';
import type { Shader } from '../tree/tree.js';
import { checkConversions } from './conversions.js';
import { checkDeclarations } from './declarations.js';
import { checkDirectives } from './directives.js';
import { checkExpressions } from './expressions.js';
import { checkLoopsAndIndices } from './loops-and-indices.js';
import { ownNamesOf } from './own-names.js';
import { checkQualifiers } from './qualifiers.js';
import { StatedVersion } from './stated-version.js';
import { checkTokens } from './tokens.js';

const outermostFile = ({ source }: Span): SourceText => (source.includedAt ? outermostFile(source.includedAt) : source);

/** Takes the files of one stage, and what they were parsed into. A file that states no version is held to none. */
export function checkStrictly(files: readonly Preprocessed[], shader: Shader, report: Report): void {
  const ownNames = ownNamesOf(shader);
  for (const file of files) {
    const directive = file.directives.find(({ tokens }) => tokens[0].text === 'version');
    if (!directive) continue;
    const stated = new StatedVersion(file, directive.tokens, shader.stage, report);
    const source = outermostFile(file.tokens[0]);
    const body = shader.body.filter(({ at }) => outermostFile(at) === source);
    checkDirectives(file, stated);
    checkTokens(file.tokens, ownNames, stated);
    checkQualifiers(file.tokens, ownNames.all, stated);
    const structs = [...shader.structs].flatMap(([type, global]) =>
      global && outermostFile(type.at) === source ? type : [],
    );
    checkDeclarations(body, structs, stated);
    checkExpressions(body, stated);
    checkConversions(body, stated);
    if (stated.es && stated.version === 100) checkLoopsAndIndices(file.tokens, body, stated);
  }
}
