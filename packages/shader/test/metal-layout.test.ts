// On Metal, WebGL2 repacks a uniform buffer after each write unless std140 and Metal lay its block out alike. These tests
// read the declarations in our GLSL ES, and lay them out both ways.
import { expect, test } from 'vitest';
import { programOf } from './compile.js';
import { components, declare, randomBlocks } from './random-blocks.js';

interface Declared {
  readonly type: string;
  readonly length: number;
}

/** The members of each struct and block, by its name. */
function declarationsIn(glsl: string): Map<string, Declared[]> {
  const types = new Map<string, Declared[]>();
  for (const [, name, body] of glsl.matchAll(/(?:struct|uniform) (\w+) \{([^}]*)\}/g)) {
    const members = body.split(';').slice(0, -1);
    types.set(
      name,
      members.map((member) => {
        const [, type, length = 0] = /^\s*(\w+) \w+(?:\[(\d+)\])?$/.exec(member)!;
        return { type, length: Number(length) };
      }),
    );
  }
  return types;
}

const roundUp = (value: number, step: number) => step * Math.ceil(value / step);

/** Where each column of each member starts, and the block's size, which Metal alone rounds up. */
function layOut(types: Map<string, Declared[]>, block: string, metal: boolean) {
  function shapeOf(type: string) {
    const [, columns = 1, rows = columns] = /^mat(\d)(?:x(\d))?$/.exec(type) ?? [0, 1, /\d$/.exec(type)?.[0] ?? 1];
    const bytes = metal && type[0] === 'b' ? 1 : 4;
    const room = bytes * (Number(rows) === 3 ? 4 : Number(rows));
    return { columns: Number(columns), room, size: metal ? room : bytes * Number(rows) };
  }
  function alignmentOf({ type, length }: Declared): number {
    const members = types.get(type);
    if (!metal && (members || length > 0 || type.startsWith('mat'))) return 16;
    return members ? Math.max(...members.map(alignmentOf)) : shapeOf(type).room;
  }
  const starts: number[] = [];
  let end = 0;
  function place(member: Declared) {
    const alignment = alignmentOf(member);
    const members = types.get(member.type);
    for (let i = 0; i < Math.max(member.length, 1); i++) {
      end = roundUp(end, alignment);
      members?.forEach(place);
      for (let column = 0; !members && column < shapeOf(member.type).columns; column++) {
        starts.push((end = roundUp(end, alignment)));
        end += shapeOf(member.type).size;
      }
      if (members || member.length > 0 || member.type.startsWith('mat')) end = roundUp(end, alignment);
    }
  }
  types.get(block)!.forEach(place);
  return { starts, size: metal ? roundUp(end, alignmentOf({ type: block, length: 0 })) : end };
}

function expectNoRepacking(declarations: string, reads: readonly string[]) {
  const main = `void main() { color = vec4(0); ${reads.map((read) => `color.x += float(${read});`).join(' ')} }`;
  const { glsl, reflection } = programOf({ 'a.frag': `#version 440\nout vec4 color;\n${declarations}\n${main}` });
  const types = declarationsIn(glsl.fragment);
  const blocks = reflection.blocks.flatMap(({ glslNames, size }) =>
    glslNames.filter((name) => types.has(name)).map((name) => ({ name, size })),
  );
  expect(blocks.length).toBeGreaterThan(0);
  for (const { name, size } of blocks) {
    expect(layOut(types, name, true), declarations).toEqual(layOut(types, name, false));
    expect(layOut(types, name, true).size, declarations).toBe(size);
  }
  // Either has the buffer repacked, wherever it lies.
  expect(glsl.fragment).not.toContain('row_major');
  const stored = [...types].filter(([name]) => /^(bp_\w+Block|Stored)/.test(name)).flatMap(([, members]) => members);
  expect(stored.filter(({ type }) => type[0] === 'b')).toEqual([]);
}

test.each([
  ['vec3 a; float b;', [0, 12], 16, [0, 16], 32],
  ['vec3 a;', [0], 12, [0], 16],
  ['vec2 a; float b;', [0, 8], 12, [0, 8], 16],
  ['float a[2]; float b;', [0, 16, 32], 36, [0, 4, 8], 12],
  ['float a; mat2 b;', [0, 16, 32], 48, [0, 8, 16], 24],
  ['mat2x3 a; bool b; bool c;', [0, 16, 32, 36], 40, [0, 16, 32, 33], 48],
  ['float a; S b; float c;', [0, 16, 32], 36, [0, 4, 8], 12],
])('as the user writes it, { %s } differs', (members, starts, size, metalStarts, metalSize) => {
  const types = declarationsIn(`struct S { float x; }; uniform B { ${members}}`);
  expect(layOut(types, 'B', false)).toEqual({ starts, size });
  expect(layOut(types, 'B', true)).toEqual({ starts: metalStarts, size: metalSize });
});

test.each([
  ['uniform vec3 a; uniform float b;', 'a.x'],
  ['uniform vec3 a_; uniform int _b; uniform float a_b;', 'a_.x'],
  ['uniform B { vec3 a; };', 'a.x'],
  ['uniform B { vec2 a; float b; };', 'b'],
  ['uniform B { vec4 a; bool b; } blocks[2];', 'blocks[1].b'],
  ['uniform B { vec3 a; layout(offset = 20) int b; layout(align = 64) vec3 c; layout(offset = 76) uint d; };', 'd'],
  ['uniform B { float a; layout(offset = 12) float b; layout(align = 16) vec2 c; };', 'b'],
  ['struct S { sampler2D s; vec3 a; int b; }; uniform S s[2];', 's[1].b'],
  ['struct A { vec3 a; int b; }; struct B { A a; }; struct C { B b; }; struct D { C c; }; uniform D d;', 'd.c.b.a.b'],
])('as we declare it, %s does not', (declarations, read) => expectNoRepacking(declarations, [read]));

test('nor do random uniforms and blocks', () => {
  for (const { members, rowMajor } of randomBlocks(150, 1)) {
    const [loose, block] = [declare(members, 'u'), declare(members, 'b')];
    expectNoRepacking(
      `${loose.structs}${block.structs}${loose.lines.map((line) => `uniform ${line}`).join(' ')}
       layout(${rowMajor ? 'row_major' : 'std140'}) uniform B { ${block.lines.join(' ')} };`,
      ['u', 'b'].map((prefix) => components(members, prefix, rowMajor).found.at(-1)!.path),
    );
  }
});
