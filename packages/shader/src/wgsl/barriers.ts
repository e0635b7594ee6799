// Rewrites a kernel so that WGSL can see what uniformity.ts found. A test that the group agrees on goes through shared
// memory, whose uniform load WGSL trusts. An invocation that returns early stays for the barriers, and does nothing else.
import { Effects } from '../analyze/effects.js';
import { quote } from '../parse/quote.js';
import { returnZero } from '../simplify/dead-code.js';
import { Failure } from '../source/report.js';
import {
  assignment,
  block,
  branch,
  builtin,
  call,
  converted,
  declaration,
  jump,
  literal,
  not,
  parameterOf,
  run,
  use,
  variableOf,
} from '../tree/build.js';
import { numeric, voidType, type NumericType } from '../tree/data-types.js';
import type { Expression, Signature, Statement, Variable } from '../tree/tree.js';
import {
  isDefinition,
  isJump,
  mapStatements,
  replaceVariables,
  rewriteAll,
  someStatement,
  visitExpressions,
} from '../tree/walk.js';
import { analyzeUniformity, type Findings } from './uniformity.js';

const uint = numeric('uint');
const isMemoryBarrier = (node: Expression | undefined): boolean =>
  node?.kind === 'builtin' && node.name.includes('emoryBarrier');

/** WGSL knows a work group's own numbers to be uniform only for as long as they are parameters. */
export function passAsParameter(
  body: readonly Statement[],
  variable: Variable,
  entry: Signature,
  given: Variable,
): Statement[] {
  const effects = new Effects(body);
  const readers = [...effects.definitions.keys()].filter(
    (one) => one !== entry && effects.ofCall(one).names.has(variable),
  );
  const own = new Map(readers.map((one) => [one, parameterOf(variable.at, variable.name, variable.type)]));
  const longer = new Map(readers.map((one) => [one, { ...one, parameters: [...one.parameters, own.get(one)!] }]));
  return body.map((item) => {
    if (!isDefinition(item) || (item.signature !== entry && !own.has(item.signature))) return item;
    const source = own.get(item.signature) ?? given;
    const head =
      source === given
        ? item
        : { ...item, signature: longer.get(item.signature)!, parameters: [...item.parameters, source] };
    return rewriteAll(replaceVariables([head], new Map([[variable, source]])), (node) =>
      node.kind === 'call' && longer.has(node.signature)
        ? call(node.at, longer.get(node.signature)!, [...node.operands, use(source)])
        : node,
    )[0];
  });
}

function applyFindings(body: readonly Statement[], entry: Signature, { votes, exits, guarded }: Findings): Statement[] {
  const { at } = entry;
  const glsl = quote(at);
  const effects = new Effects(body);
  const ballot = variableOf(at, 'ballot', uint, { storage: 'shared' });
  /** 0, or the number of the function or loop body that this invocation is leaving. */
  const leaving = variableOf(at, 'leaving', uint);
  const scopes = [...new Set(exits.values())];
  const numberOf = (scope: Signature | Statement): Expression => literal(at, 'uint', scopes.indexOf(scope) + 1);
  const isActive = glsl.expression`${leaving} == 0u`;
  const resume = (scope: Signature | Statement): Statement[] =>
    scopes.includes(scope) ? glsl.statements`if (${leaving} == ${numberOf(scope)}) ${leaving} = 0u;` : [];
  const mayExit = (node: Statement): boolean => someStatement(node, (inner) => exits.has(inner));

  /** Those that are still active all write the same value. If none is, the result is 0. */
  function vote(value: Expression, out: Statement[]): Expression {
    const agreed = variableOf(at, 'agreed', uint);
    const cast = assignment(ballot, converted(value, uint));
    out.push(
      exits.size > 0 ? branch(isActive, [cast]) : cast,
      declaration(agreed, builtin(at, 'workgroupUniformLoad', uint, [use(ballot)])),
    );
    if (exits.size > 0)
      out.push(assignment(ballot, literal(at, 'uint', 0)), run(builtin(at, 'workgroupBarrier', voidType, [])));
    return converted(use(agreed), value.type as NumericType);
  }

  function guard(node: Statement, own: Statement[]): Statement[] {
    if (node.kind === 'case' || (node.kind === 'declaration' && (node.variable.value || !node.expressions[0])))
      return own;
    return node.kind === 'declaration'
      ? [declaration(node.variable), branch(isActive, [assignment(node.variable, node.expressions[0])])]
      : [branch(isActive, own)];
  }

  /** @param within Lies in a statement that only some invocations run, where an exit must skip all that follows. */
  function list(given: readonly Statement[], within: boolean): Statement[] {
    const out: Statement[] = [];
    let exited = false;
    let open = false;
    for (const node of given) {
      const own = visit(node, within);
      // A jump that stays must still end its case, so it is not guarded along with the rest.
      const isGuarded = guarded.has(node) || (exited && (exits.has(node) || !isJump(node, 'break')));
      for (const one of isGuarded ? guard(node, own) : own) {
        const isGuard = one.expressions[0] === isActive;
        out.push(isGuard && open ? branch(isActive, [...out.pop()!.body[0].body, ...one.body[0].body]) : one);
        open = isGuard && isGuarded && !mayExit(node);
      }
      exited ||= within && mayExit(node);
    }
    return out;
  }

  function visit(node: Statement, within: boolean): Statement[] {
    const [first] = node.expressions;
    if (exits.has(node)) return [assignment(leaving, numberOf(exits.get(node)!))];
    if (node.body.length === 0) return first?.kind === 'call' ? [node, ...resume(first.signature)] : [node];
    const inner = within || (mayExit(node) && !effects.of(node).waits);
    if (node.kind === 'block' || node.kind === 'switch') {
      const out: Statement[] = [];
      const expressions = votes.has(node) ? [vote(first, out)] : node.expressions;
      return [...out, { ...node, expressions, body: list(node.body, inner) }];
    }
    const [own, other] = node.body.map((part) => list(part.body, inner));
    const before: Statement[] = [];
    const test = votes.has(node) ? vote(first, before) : first;
    if (node.kind === 'if') return [...before, branch(test, own, other)];
    if (node.kind !== 'loop') return [{ ...node, body: [block(at, own)] }];
    const start = before.length > 0 ? [...before, branch(not(test), [jump(at, 'break')])] : [];
    const end = inner && mayExit(node) ? [branch(not(isActive), [jump(at, 'break')])] : [];
    const parts = [block(at, [...start, ...own, ...end]), block(at, [...resume(node), ...(other ?? [])])];
    return [{ ...node, expressions: [start.length > 0 ? literal(at, 'bool', 1) : test], body: parts }, ...resume(node)];
  }

  return body.map((item) => {
    if (!isDefinition(item) || !effects.ofCall(item.signature).waits) return item;
    const own = list(item.body[0].body, false);
    const { returns } = item.signature;
    const ends = returns.kind === 'void' || own.at(-1)?.kind === 'jump';
    return { ...item, body: [block(item.at, ends ? own : [...own, ...returnZero(item.at, returns)])] };
  });
}

export function lowerBarriers(
  body: readonly Statement[],
  entry: Signature,
  size: readonly number[],
  ordersImages = false,
): Statement[] {
  let [ordersBuffers, waits, shares] = [false, false, false];
  for (const item of body) {
    visitExpressions(item, (node) => {
      ordersBuffers ||= isMemoryBarrier(node) && !(node as { name?: string }).name!.endsWith('Shared');
      waits ||= node.kind === 'builtin' && node.name === 'barrier';
      shares ||= node.kind === 'variable' && node.variable.storage === 'shared';
    });
  }
  const apply = (own: readonly Statement[]): Statement[] =>
    applyFindings(own, entry, analyzeUniformity(own, entry, size));
  // WGSL orders memory only where the group waits, so that is where a memory barrier takes effect.
  const replaced = (wait: boolean): Statement[] =>
    mapStatements(body, (node) =>
      !isMemoryBarrier(node.expressions[0]) ? node : wait ? run(builtin(node.at, 'barrier', voidType, [])) : [],
    );
  let lowered = replaced(false);
  try {
    // A kernel that shares memory and never waits counts on its memory barriers for that, where it can.
    if (waits || shares) lowered = apply(waits ? lowered : replaced(true));
  } catch (error) {
    if (waits || !(error instanceof Failure)) throw error;
  }
  const names = [
    'workgroupBarrier',
    ...(ordersBuffers ? ['storageBarrier'] : []),
    ...(ordersImages ? ['textureBarrier'] : []),
  ];
  return mapStatements(lowered, (node) => {
    const [only] = node.expressions;
    return only?.kind === 'builtin' && only.name === 'barrier' ? names.map((name) => run({ ...only, name })) : node;
  });
}
