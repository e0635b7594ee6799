// Drops the spaces that part no tokens, and shortens the names that the program lists as its own. It knows nothing of
// either language but how tokens are spelt, and keeps every slot on its text.
import type { CompiledProgram } from '@biprism/device';
import type { ProgramSlots, Slot } from '@biprism/device/backend';

const letters = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const isDigit = (character: string): boolean => character >= '0' && character <= '9';
const isWordPart = (character: string): boolean =>
  isDigit(character) || character === '_' || (character !== '' && letters.includes(character));
const isOperator = (character: string): boolean => character !== '' && '-+*/%<>=!&|^'.includes(character);

/** The pairs that would be read as one token, or start a comment. */
const joins = (a: string, b: string): boolean =>
  (isWordPart(a) && isWordPart(b)) ||
  (isOperator(a) && isOperator(b) && (a === b || b === '=' || ['/*', '->'].includes(a + b)));

/** Words, numbers, single other characters, and the lines that must stay lines, each with its place. */
function* tokensOf(code: string, keepsLine: (at: number) => boolean): Generator<[text: string, at: number]> {
  for (let at = 0, end; at < code.length; at = end) {
    end = at + 1;
    const isNumber = isDigit(code[at]);
    if (keepsLine(at)) end = code.indexOf('\n', at) + 1 || code.length;
    else if (isWordPart(code[at])) while (isWordPart(code.charAt(end)) || (isNumber && code[end] === '.')) end++;
    if (code[at].trim()) yield [code.slice(at, end), at];
  }
}

function shrink(
  code: string,
  slots: readonly Slot[] | undefined,
  short: ReadonlyMap<string, string> | undefined,
): { code: string; slots?: Slot[] } {
  // Format 1 promises a line of its own to each attribute.
  const keepsLine = (at: number): boolean => code[at] === '#' || (!short && code.startsWith('layout(location', at));
  let small = '';
  let end = 0;
  /** For each place in the code, where the last token before it ends, and where the next one starts. */
  const [before, after] = [new Array<number>(code.length + 1), new Array<number>(code.length + 1)];
  for (const [text, at] of tokensOf(code, keepsLine)) {
    before.fill(small.length, end, at + 1);
    if (keepsLine(at) && small && !small.endsWith('\n')) small += '\n';
    else if (at > end && joins(small.slice(-1), text[0])) small += ' ';
    after.fill(small.length, end, at + 1);
    small += short?.get(text) ?? (short && isDigit(text[0]) ? shortNumber(text) : text);
    end = at + text.length;
  }
  before.fill(small.length, end);
  after.fill(small.length, end);
  let [at, last] = [0, 0];
  const moved = slots?.map(([name, gap, length]): Slot => {
    const start = after[(at += gap)];
    const slot = [name, start - last, Math.max(0, before[at + length] - start)] as const;
    last = start;
    return slot;
  });
  return { code: small, slots: moved };
}

/** Both languages read `1.` and `.5`. */
function shortNumber(text: string): string {
  return text.endsWith('.0') ? text.slice(0, -1) : text.startsWith('0.') ? text.slice(1) : text;
}

/** The most used names get the shortest ones, and the same in each stage. */
function shortNames(own: readonly string[], stages: readonly string[]): Map<string, string> {
  const counts = new Map<string, number>();
  for (const code of stages)
    for (const [text] of tokensOf(code, () => false)) counts.set(text, (counts.get(text) ?? 0) + 1);
  const names = own.toSorted((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
  const renamed = new Set(own);
  let next = 0;
  function fresh(): string {
    // WGSL's types are a letter and digits too, so digits follow only an underscore.
    const round = Math.floor(next / letters.length);
    const name = letters[next++ % letters.length] + (round === 0 ? '' : round <= 10 ? round - 1 : `_${round}`);
    return counts.has(name) && !renamed.has(name) ? fresh() : name;
  }
  return new Map(names.map((name) => [name, fresh()]));
}

export const withoutSpaces = (code: string): string => shrink(code, undefined, new Map()).code;

export function minify(program: CompiledProgram): CompiledProgram {
  const { names, ...slots } = (program.slots ?? {}) as Partial<ProgramSlots>;
  const short =
    program.slots &&
    shortNames(
      names?.split(' ') ?? [],
      [program.wgsl, program.glsl].flatMap((stages) => Object.values(stages)),
    );
  const [wgsl, glsl] = (['wgsl', 'glsl'] as const).map((language) => {
    const given: Readonly<Record<string, readonly Slot[]>> = slots[language] ?? {};
    const stages = Object.entries(program[language]).map(
      ([stage, code]) => [stage, shrink(code, given[stage], short)] as const,
    );
    slots[language] = Object.fromEntries(stages.flatMap(([stage, one]) => (one.slots ? [[stage, one.slots]] : [])));
    return Object.fromEntries(stages.map(([stage, { code }]) => [stage, code]));
  });
  const variants = program.variants?.map(minify);
  return { ...program, wgsl, glsl, ...(program.slots && { slots }), ...(variants && { variants }) };
}
