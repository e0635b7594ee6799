import { range } from '../tree/data-types.js';
import { newId, Op, readModule, writeModule, type SpirvModule } from './module.js';
import { restoreNames } from './names.js';

const vertexModel = 0;
const fragmentModel = 4;

/** Makes glslang's output into what naga translates faithfully. */
export function repairForNaga(words: Uint32Array): Uint32Array {
  const module = readModule(words);
  restoreNames(module);
  splitVectorSelects(module);
  defineUndefined(module);
  clampUnusedConstants(module);
  for (const instruction of module.instructions) {
    // naga computes SMod through floats, which loses large integers. GLSL defines % only where the two agree.
    if (instruction[0] === Op.SMod) instruction[0] = Op.SRem;
    // The entry points are ours to write, and naga would want a position from a vertex stage.
    if (instruction[0] === Op.EntryPoint && instruction[1] === vertexModel) instruction[1] = fragmentModel;
  }
  return writeModule(module);
}

/** naga selects between vectors with `mix`, which GLSL ES 3.00 has only for floats. */
function splitVectorSelects(module: SpirvModule): void {
  const ofKind = (opcode: number): number[][] => module.instructions.filter((instruction) => instruction[0] === opcode);
  const float = ofKind(Op.TypeFloat)[0]?.[1];
  const bool = ofKind(Op.TypeBool)[0]?.[1];
  const vectors = new Map(ofKind(Op.TypeVector).map(([, id, component, count]) => [id, { component, count }]));
  module.instructions = module.instructions.flatMap((instruction) => {
    const [opcode, type, result] = instruction;
    const vector = opcode === Op.Select ? vectors.get(type) : undefined;
    if (!vector || vector.component === float) return [instruction];
    const selects: number[] = [];
    const steps = range(vector.count).flatMap((index) => {
      const extracts = instruction
        .slice(3)
        .map((operand, place) => [
          Op.CompositeExtract,
          place === 0 ? bool : vector.component,
          newId(module),
          operand,
          index,
        ]);
      selects.push(newId(module));
      return [...extracts, [Op.Select, vector.component, selects[index], ...extracts.map(([, , id]) => id)]];
    });
    return [...steps, [Op.CompositeConstruct, type, result, ...selects]];
  });
}

/** The lowering replaces each use of a constant that is not finite, but naga refuses even its declaration. */
function clampUnusedConstants({ instructions }: SpirvModule): void {
  const float = instructions.find(([opcode]) => opcode === Op.TypeFloat)?.[1];
  for (const instruction of instructions) {
    const [opcode, type, , bits] = instruction;
    if (opcode === Op.Constant && type === float && (bits & 0x7f800000) === 0x7f800000) {
      instruction[3] = ((bits & 0x80000000) | 0x7f7fffff) >>> 0;
    }
  }
}

/** A function that can run off its end returns an undefined value, which naga trips over. It becomes zero. */
function defineUndefined(module: SpirvModule): void {
  const zeros = module.instructions.flatMap(([opcode, type, id]) =>
    opcode === Op.Undef ? [[Op.ConstantNull, type, id]] : [],
  );
  const rest = module.instructions.filter(([opcode]) => opcode !== Op.Undef);
  module.instructions = rest.toSpliced(
    rest.findIndex(([opcode]) => opcode === Op.Function),
    0,
    ...zeros,
  );
}
