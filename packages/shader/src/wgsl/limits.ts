// Holds a stage to what the WGSL specification guarantees. Chromium takes more, and Safari does not.
import type { Module } from '../analyze/reachable.js';
import { limits } from '../contract/limits.js';
import { fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import type { Statement, Variable } from '../tree/tree.js';
import { visitExpressions, visitStatements, writtenVariables } from '../tree/walk.js';
import { bytesOf, declarationsIn, isPrivate } from './memory.js';

function checkBytes(
  subject: string,
  variables: readonly Variable[],
  limit: number,
  step: number,
  notes: string[],
): void {
  const bytes = variables.reduce((sum, variable) => sum + step * Math.ceil(bytesOf(variable) / step), 0);
  if (bytes <= limit) return;
  const largest = variables.reduce((a, b) => (bytesOf(b) > bytesOf(a) ? b : a));
  fail(
    step > 4 ? 'limit/interface' : 'limit/program-size',
    `${subject} ${bytes} bytes, and the limit is ${limit}`,
    largest.at,
    notes,
  );
}

function checkCount(subject: string, count: number, limit: number, at: Span): void {
  if (count > limit)
    fail('limit/program-size', `${count} ${subject} are more than the ${limit} that WebGPU guarantees`, at, [
      'split it into several',
    ]);
}

function checkDepth(node: Statement, depth: number): void {
  if (depth > limits.statementDepth) {
    const most = Math.floor(limits.statementDepth / 2) - 1;
    fail('limit/nesting', `branches and loops are nested more than ${most} deep, which WGSL forbids`, node.at, [
      'move the inner ones into a function',
    ]);
  }
  node.body.forEach((inner, index) => {
    const isChain = node.kind === 'if' && index === 1 && inner.body.length === 1 && inner.body[0].kind === 'if';
    // A case has braces of its own, and so has the body of a loop with several steps.
    const more = node.kind === 'switch' || (node.kind === 'loop' && node.body[1]?.body.length > 1) ? 2 : 0;
    const isFor = node.kind === 'block' && inner.kind === 'loop' && node.body.length === 2;
    checkDepth(
      isChain ? inner.body[0] : inner,
      depth + more + Number(inner.body.length > 0 && !isFor && node.kind !== 'slot'),
    );
  });
}

export function checkLimits({ structs, globals, functions }: Module): void {
  const notes = ['keep less in each invocation, or move the data to a uniform block, a buffer or a texture'];
  const variables = globals.map(({ variable }) => variable);
  checkBytes('the global variables take', variables.filter(isPrivate), limits.variableBytes, 4, notes);
  checkBytes(
    'shared memory takes',
    variables.filter(({ storage }) => storage === 'shared'),
    limits.sharedBytes,
    16,
    [],
  );
  for (const { members, at } of structs) checkCount('members', members.length, limits.members, at);
  for (const item of [...globals, ...functions]) {
    visitExpressions(item, ({ kind, type, operands, at }) => {
      if (kind === 'construct' && type?.kind === 'array')
        checkCount('values in one array', operands.length, limits.arrayValues, at);
    });
  }
  for (const item of functions) {
    const { name } = item.signature;
    const written = writtenVariables([item]);
    const locals = declarationsIn(item).filter(
      ({ variable, expressions }) =>
        isPrivate(variable) && (written.has(variable) || !expressions[0] || variable.type.kind === 'array'),
    );
    checkBytes(
      `the variables of '${name}' take`,
      locals.map(({ variable }) => variable),
      limits.variableBytes,
      4,
      notes,
    );
    checkCount('parameters', item.parameters.length, limits.parameters, item.at);
    visitStatements(
      item,
      ({ kind, body, at }) =>
        kind === 'switch' &&
        checkCount('cases', body.filter((one) => one.kind === 'case').length + 1, limits.cases, at),
    );
    checkDepth(item, 0);
  }
}
