import type { Names } from '../print/names.js';
import type { Code } from '../source/codes.js';
import { fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { block } from '../tree/build.js';
import { builtinType, numeric, typeName } from '../tree/data-types.js';
import { noOverload } from '../tree/builtin-functions.js';
import type { Expression, Shader, Statement } from '../tree/tree.js';

/** Says glslang's first error again, at the user's own token and in the user's own names. The rest follow from it. */
export function failFromGlslang(
  given: readonly string[],
  origins: readonly (Expression | Statement | undefined)[],
  names: Names,
  shader: Shader,
): never {
  const log = given.map((line) => line.replace(/\b\w+_\d*\b/g, (name) => names.original(name)));
  const match = log.map((line) => /^ERROR: \d+:(\d+): '(.*?)' :\s*(.*?)\s*$/.exec(line)).find(Boolean);
  if (!match) {
    const reason = log.find((line) => line.startsWith('ERROR:'))?.replace(/^ERROR: (Linking \w+ stage: )?/, '');
    fail('glsl/invalid', reason ? tidy(reason) : `the ${shader.stage} stage could not be compiled`, shader.main.at);
  }
  const [, line, token, reason] = match;
  const node = origins[Math.min(Number(line), origins.length) - 1] ?? block(shader.main.at, []);
  const [code, message] = explain(node, token, reason, shader) ?? [
    'glsl/invalid',
    quote(token, node.at) + tidy(reason),
  ];
  const operands = 'operands' in node ? node.operands : node.expressions;
  const mixesScalars = new Set(operands.map(({ type }) => (type?.kind === 'numeric' ? type.scalar : ''))).size > 1;
  const strict = shader.dialect.es && /type|overload/.test(code) && mixesScalars;
  return fail(code, message, node.at, strict ? ['GLSL ES converts nothing unasked: write 1.0 for 1, or float(n)'] : []);
}

function explain(
  node: Expression | Statement,
  token: string,
  reason: string,
  shader: Shader,
): [Code, string] | undefined {
  const operands = 'operands' in node ? node.operands : node.expressions;
  const names = operands.map(({ type }) => type && typeName(type));
  if (names.includes(undefined)) return undefined;
  const [first, second, third] = names;
  if (node.kind === 'builtin' && reason.includes('no matching overloaded')) {
    const { name } = node;
    const misplaced = shader.stage === 'vertex' && /^(dFd|fwidth)/.test(name);
    return ['glsl/no-overload', misplaced ? `'${name}' exists only in the fragment stage` : noOverload(name, operands)];
  }
  if (node.kind === 'binary' && /wrong operand types|cannot convert/.test(reason)) {
    return [
      'glsl/type',
      node.operator === '='
        ? `cannot assign ${second} to ${first}`
        : `'${node.operator}' cannot combine ${first} and ${second}`,
    ];
  }
  if ((node.kind === 'prefix' || node.kind === 'postfix') && reason.includes('wrong operand type')) {
    return ['glsl/type', `'${node.operator}' does not apply to ${first}`];
  }
  if (reason.includes('boolean expression expected') && first)
    return ['glsl/type', `a condition must be a bool, not ${first}`];
  if (node.kind === 'conditional') return ['glsl/type', `the two sides of '?:' differ: ${second} and ${third}`];
  if (node.kind === 'construct')
    return ['glsl/type', `cannot make ${typeName(node.type)} from (${names.join(', ')}): ${tidy(reason)}`];
  if (node.kind === 'jump' && /type does not match|cannot convert return/.test(reason)) {
    return ['glsl/type', `this returns ${first}, which is not the function's type`];
  }
  if (node.kind === 'declaration' && /constant/.test(token + reason)) {
    return ['glsl/not-constant', `the value of '${node.variable.name}' must be a constant expression`];
  }
  if (token === 'discard') return ['glsl/invalid', "'discard' exists only in the fragment stage"];
  return undefined;
}

function quote(own: string, at: Span): string {
  const written = at.source.text.slice(at.offset, at.offset + at.length);
  return own === '' ? '' : `'${own.startsWith('bp_') || own === 'assign' || builtinType(own) ? written : own}': `;
}

/** glslang's words for types and qualifiers, as GLSL spells them. */
function tidy(text: string): string {
  return text
    .replace(/\b(layout\(.*?\)|temp|global|highp|mediump|lowp)\s+|(?<=') (const|in|out|inout|uniform) /g, '')
    .replace(/(\d)-component vector of (float|int|uint|bool)/g, (_, rows, scalar) =>
      typeName(numeric(scalar, Number(rows))),
    )
    .replace(/(\d)X(\d) matrix of float/g, (_, columns, rows) =>
      typeName(numeric('float', Number(rows), Number(columns))),
    )
    .replace(/"?\bbp_\w+"?/g, '')
    .replace(/' /g, (quoteMark, offset: number, whole: string) => (whole[offset - 1] === ' ' ? "'" : quoteMark))
    .replace(/\s+/g, ' ')
    .trim();
}
