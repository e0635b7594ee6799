const levels = ['||', '^^', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];

/** From 1; a higher number binds more tightly. */
export const binaryPrecedence: ReadonlyMap<string, number> = new Map(
  levels.flatMap((level, index) => level.split(' ').map((operator) => [operator, index + 1] as const)),
);

export const assignmentOperators: ReadonlySet<string> = new Set('= += -= *= /= %= <<= >>= &= |= ^='.split(' '));

/** The value of a decimal, octal or hexadecimal literal, with or without its `u`. */
export function integerValue(text: string): number | undefined {
  const match = /^(?:(0x[\da-f]+|[1-9]\d*)|(0[0-7]*))u?$/i.exec(text);
  return match ? (match[1] ? Number(match[1]) : parseInt(match[2], 8)) : undefined;
}
