// Programs with random uniforms, loose and in a block, and an expression for each of their components.
import fc from 'fast-check';

const vectors = ['float', 'int', 'uint', 'bool'].flatMap((scalar) => [
  scalar,
  ...[2, 3, 4].map((rows) => `${scalar === 'float' ? '' : scalar[0]}vec${rows}`),
]);
const matrices = [2, 3, 4].flatMap((columns) => [2, 3, 4].map((rows) => `mat${columns}x${rows}`));

export interface Member {
  /** A type's name, or the members of a struct. */
  readonly type: string | readonly Member[];
  readonly lengths: readonly number[];
}

// Three components and one come most often, as they are what shares 16 bytes.
const leaf = fc.oneof(
  fc.constantFrom(...vectors, ...matrices),
  fc.constantFrom('vec3', 'vec3', 'ivec3', 'uvec3', 'bvec3'),
  fc.constantFrom('float', 'int', 'uint', 'bool'),
);
const lengths = fc.constantFrom([], [], [], [], [], [], [1], [2], [3], [2, 2]);
const members = (depth: number, most: number): fc.Arbitrary<Member[]> =>
  fc.array(fc.record({ type: depth > 0 ? fc.oneof(leaf, leaf, leaf, members(depth - 1, 3)) : leaf, lengths }), {
    minLength: 1,
    maxLength: most,
  });

export const randomBlocks = (count: number, seed: number) =>
  fc.sample(fc.record({ members: members(2, 7), rowMajor: fc.boolean() }), { numRuns: count, seed });

/** The members as GLSL, named by `prefix` and their places, and the structs that they need. */
export function declare(list: readonly Member[], prefix: string): { structs: string; lines: string[] } {
  let structs = '';
  const lines = list.map(({ type, lengths }, index) => {
    const name = `${prefix}${index}`;
    if (typeof type !== 'string') {
      const inner = declare(type, `${name}m`);
      structs += `${inner.structs}struct S${name} { ${inner.lines.join(' ')} };\n`;
    }
    return `${typeof type === 'string' ? type : `S${name}`} ${name}${lengths.map((length) => `[${length}]`).join('')};`;
  });
  return { structs, lines };
}

/** Each component by the std140 rules of the OpenGL specification: how to read it, its scalar type and its word. */
export function components(list: readonly Member[], prefix: string, rowMajor: boolean) {
  const found: { path: string; scalar: string; word: number }[] = [];
  let word = 0;
  const align = (words: number) => (word = words * Math.ceil(word / words));
  function place({ type, lengths }: Member, name: string, path: string) {
    if (lengths.length > 0 || typeof type !== 'string' || type.startsWith('mat')) align(4);
    if (lengths.length > 0) {
      for (let i = 0; i < lengths[0]; i++, align(4)) place({ type, lengths: lengths.slice(1) }, name, `${path}[${i}]`);
    } else if (typeof type !== 'string') {
      type.forEach((inner, index) => place(inner, `${name}m${index}`, `${path}.${name}m${index}`));
      align(4);
    } else if (type.startsWith('mat')) {
      const [columns, rows] = [Number(type[3]), Number(type[5])];
      for (let c = 0; c < columns; c++)
        for (let r = 0; r < rows; r++)
          found.push({ path: `${path}[${c}][${r}]`, scalar: 'f', word: word + (rowMajor ? 4 * r + c : 4 * c + r) });
      word += 4 * (rowMajor ? rows : columns);
    } else {
      const rows = Number(type.at(-1)) || 1;
      align(rows === 3 ? 4 : rows);
      const scalar = type[0] === 'v' ? 'f' : type[0];
      for (let r = 0; r < rows; r++) found.push({ path: rows > 1 ? `${path}[${r}]` : path, scalar, word: word++ });
    }
  }
  list.forEach((member, index) => place(member, `${prefix}${index}`, `${prefix}${index}`));
  return { found, words: align(4) };
}
