import { code, operand, survey } from '../code.js';
import { addLocal, innerScope } from './context.js';
import { effect } from './effects.js';
import { expression, value } from './expressions.js';
import { note } from './library.js';
import { block, condition, line, optional, statements } from './statements.js';
import { float, int, uint } from './types.js';
import { infix, scalar } from './values.js';

export const returning = (at) => (at.returns ? code`return ${value(at, at.returns)};\n` : code`return;\n`);

export function jump(at) {
  return at.random.first(
    ...at.jumps.map((word) => [4, () => code`${word};\n`]),
    [1, () => returning(at)],
    // A discarded pixel proves little else.
    [1, () => at.random.chance(0.05) && code`discard;\n`],
  );
}

export function branch(at) {
  const arm = () => block(innerScope(at), true);
  const first = code`if (${condition(at)}) ${arm()}`;
  const others = at.random.chance(0.3) ? at.random.several(1, 3, () => code`else if (${condition(at)}) ${arm()}`) : [];
  return code`${first}${others.map(optional)}${at.random.chance(0.5) ? optional(code`else ${arm()}`) : ''}`;
}

export function switchStatement(outer) {
  const { random } = outer;
  const type = random.pick([int, int, uint]);
  const selector = infix(expression(outer, type), '&', scalar(type, random.pick([3, 7])), type);
  const at = { ...innerScope(outer), jumps: [...new Set([...outer.jumps, 'break'])] };
  const unused = [0, 1, 2, 3, 4, 5, 6, 7];
  const label = () => code`case ${scalar(type, unused.splice(random.below(Math.min(4, unused.length)), 1)[0])}:\n`;
  const groups = random.several(1, 3, () => random.several(1, 2, label));
  if (random.chance(0.4)) groups.splice(random.below(groups.length + 1), 0, ['default:\n']);
  else if (random.chance(0.5)) random.pick(groups).splice(random.below(2), 0, 'default:\n');

  const cases = groups.map((labels) => {
    const body = statements(at, 1, 2);
    const end = random.first([4, () => code`break;\n`], [4, () => code``], [1, () => jump(at)]);
    // A later case may be entered past these declarations.
    for (const name of at.taken) at.visible.delete(name);
    // Chromium folds `if (false)` away, and then refuses a last case that is empty.
    const anchor = labels === groups.at(-1) ? line(note(scalar(int, 7))) : '';
    return optional(code`${labels}${anchor}${body}${optional(end)}`);
  });
  return code`switch (${selector}) {\n${cases}}\n`;
}

/** Each loop ends by a counter that nothing else writes, and whose step no `continue` skips. */
export function loop(outer) {
  const { random } = outer;
  const trips = random.between(2, 4);
  const type = random.pick([int, int, int, uint, float]);
  const [zero, one, limit] = [0, 1, trips].map((number) => scalar(type, number));
  const at = { ...innerScope(outer), repeats: outer.repeats * (trips + 1) };
  const counter = addLocal(at, type, { readOnly: true });
  const { declared, node: i } = counter;
  const sometimes = (make) => (random.chance(0.35) ? optional(make()) : '');
  const also = () => sometimes(() => code` && ${operand(condition(at), '|')}`);
  const body = (scope) => block({ ...scope, jumps: ['break', 'continue'] }, random.chance(0.3));
  const counted = (statement) => code`{\n${type} ${declared} = ${zero};\n${statement}}\n`;

  function forLoop() {
    const second = sometimes(() => {
      const initial = value(at, type);
      return code`, ${addLocal(at, type).declared} = ${operand(initial, '=')}`;
    });
    const [start, test, step] = random.first(
      [4, () => [zero, code`${i} < ${limit}`, random.pick([code`${i}++`, code`++${i}`, code`${i} += ${one}`])]],
      [1, () => [limit, code`${i} > ${zero}`, code`${i}--`]],
      [1, () => [zero, code`${i} != ${limit}`, code`${i} = ${i} + ${one}`]],
      [
        1,
        () => [
          zero,
          code`${i} <= ${scalar(type, trips - 1)}`,
          code`${i} += ${operand(condition(at), '||')} ? ${one} : ${scalar(type, 2)}`,
        ],
      ],
    );
    const more = sometimes(() => {
      const other = effect(at);
      return other ? code`, ${other}` : '';
    });
    const [variables, rest] = [code`${type} ${declared} = ${start}${second};`, code`${test}${also()}; ${step}${more})`];
    // In the body, it can be an index with no guard.
    if (type !== float) counter.below = start === zero ? trips : trips + 1;
    const inside = body(at);
    if (!second || !survey(inside).nodes.some((node) => node.isLoop)) return code`for (${variables} ${rest} ${inside}`;
    // Where a `for` declares several variables, Chromium also runs its step at each `continue` of an inner loop.
    return code`{\n#ifdef TRANSLATED\nfor (${variables}\n#else\n${variables} for (;\n#endif\n${rest} ${inside}}\n`;
  }

  function endless() {
    const head = random.pick(['while (true)', 'for (;;)']);
    return counted(code`${head} {\nif (${i}++ >= ${limit}) break;\n${body(innerScope(at))}}\n`);
  }

  const made = random.first(
    [6, forLoop],
    [2, () => counted(code`while (${i}++ < ${limit}${also()}) ${body(innerScope(at))}`)],
    [2, () => counted(code`do ${body(innerScope(at))}while (++${i} < ${limit}${also()});\n`)],
    [1, endless],
  );
  return { ...made, isLoop: true };
}
