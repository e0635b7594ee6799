import type { CompiledProgram, UniformInfo } from '@biprism/device';
import type { ActiveUniform } from '../piglit/commands.js';
import { Inexpressible } from '../piglit/inexpressible.js';
import type { Verdict } from '../verdict.js';

function glType({ scalar, columns, rows }: UniformInfo): string {
  const base = scalar === 'uint' ? 'GL_UNSIGNED_INT' : `GL_${scalar.toUpperCase()}`;
  if (columns > 1) return `${base}_MAT${columns}${columns === rows ? '' : `x${rows}`}`;
  return rows > 1 ? `${base}_VEC${rows}` : base;
}

function properties(info: UniformInfo): Record<string, string | number | undefined> {
  const { columns, rows, rowMajor, arrayLength, offset } = info;
  return {
    TYPE: glType(info),
    SIZE: arrayLength ?? 1,
    OFFSET: offset,
    ARRAY_STRIDE: arrayLength ? 16 * (rowMajor && columns > 1 ? rows : columns) : 0,
    MATRIX_STRIDE: columns > 1 ? 16 : 0,
    IS_ROW_MAJOR: rowMajor && columns > 1 ? 1 : 0,
  };
}

/** Holds the reflection to what OpenGL would report. Returns a failure, if there is one. */
export function checkActiveUniforms(program: CompiledProgram, queries: readonly ActiveUniform[]): Verdict | undefined {
  const members = program.reflection.blocks.flatMap((block) => block.members);
  for (const { name, property, value } of queries) {
    const info = members.find((member) => member.name === name || `${member.name}[0]` === name);
    const actual = info ? properties(info)[property] : 'missing';
    if (actual === undefined) throw new Inexpressible(`active uniform GL_UNIFORM_${property}`);
    if (String(actual) === value) continue;
    const detail = `${property} of ${name} is ${actual}, not ${value}`;
    return { outcome: 'wrong-picture', cause: 'the reflection differs from OpenGL', detail };
  }
  return undefined;
}
