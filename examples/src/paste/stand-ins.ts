// Values for what the shader's own app would set. Only a name tells what that might be.
import type { AttributeInfo, CompiledProgram, UniformInfo } from '@biprism/device';
import type { UniformValue } from '@biprism/scene';
import { accents } from '../shared/palette.js';
import { imageSize, standInImage } from './images.js';

/** The renderer fills these in. */
const filled = /time$|resolution|(window|screen|viewport)_?size|(cam|camera|eye|view)_?pos/i;

const identity = (columns: number, rows: number): number[] =>
  Array.from({ length: columns * rows }, (_, at) => Number(at % (rows + 1) === 0));

function guess({ name, scalar, columns, rows }: UniformInfo, nextColor: () => readonly number[]): number[] | undefined {
  if (scalar !== 'float' || filled.test(name)) return undefined;
  const each = (value: number): number[] => Array<number>(rows).fill(value);
  if (columns > 1) return /uv|map|tex/i.test(name) ? identity(columns, rows) : undefined;
  if (rows > 2 && /colou?r|tint|diffuse|albedo/i.test(name)) return [...nextColor(), 1].slice(0, rows);
  if (rows > 2 && /light|sun/i.test(name)) return [0.36, 0.48, 0.8, 0].slice(0, rows);
  if (rows === 2 && /texel/i.test(name)) return imageSize.map((side) => 1 / side);
  if (rows === 2 && /size/i.test(name)) return [...imageSize];
  return each(/opacity|alpha|scale|size|speed|intensity|exposure|gamma/i.test(name) ? 1 : 0.5);
}

export function standInUniforms({ reflection, dialect }: CompiledProgram): Record<string, UniformValue> {
  const values: Record<string, UniformValue> = {};
  const buffers = dialect?.passes?.map(({ target }) => target) ?? [];
  const samplers = reflection.samplers.filter(({ name, sample }) => sample === 'float' && !buffers.includes(name));
  for (const [index, sampler] of samplers.entries())
    if (sampler.stages.length > 0) values[sampler.name] = standInImage(sampler, index, dialect?.name === 'shadertoy');

  // The player gives these hosts' own inputs, and ISF's others have defaults.
  const isGiven = (name: string): boolean =>
    name.startsWith('bp_') ||
    dialect?.name === 'isf' ||
    (dialect?.name === 'shadertoy' && /^i[A-Z]/.test(name)) ||
    (dialect?.name === 'transition' && name === 'ratio');
  let colors = 0;
  for (const member of reflection.blocks.flatMap(({ members }) => members)) {
    const { name, initial, arrayLength = 1 } = member;
    const value = initial || isGiven(name) ? undefined : guess(member, () => accents[colors++ % accents.length]);
    if (value) values[name] = Array<number[]>(arrayLength).fill(value).flat();
  }
  return values;
}

/** The attribute of a shape that feeds an input, or else a constant. */
export function standInAttribute({ name, columns, rows }: AttributeInfo): string | number[] {
  if (columns > 1) return identity(columns, rows);
  if (/normal/i.test(name)) return 'normal';
  if (/uv|(?<!ver)tex|(^|_)st$/i.test(name)) return 'uv';
  return /pos|vert/i.test(name) && !/colou?r/i.test(name) ? 'position' : Array<number>(rows).fill(1);
}
