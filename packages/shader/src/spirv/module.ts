// A few repairs are easiest between glslang and naga, on the SPIR-V itself.

export const Op = {
  Undef: 1,
  Name: 5,
  MemberName: 6,
  EntryPoint: 15,
  TypeFloat: 22,
  TypeBool: 20,
  TypeVector: 23,
  Constant: 43,
  ConstantNull: 46,
  Function: 54,
  CompositeConstruct: 80,
  CompositeExtract: 81,
  SRem: 138,
  SMod: 139,
  Select: 169,
} as const;

/** An opcode, then its operands. */
export type Instruction = number[];

export interface SpirvModule {
  readonly header: number[];
  instructions: Instruction[];
}

export function readModule(words: Uint32Array): SpirvModule {
  const instructions = [];
  for (let start = 5; start < words.length; start += words[start] >>> 16) {
    const instruction = [words[start] & 0xffff];
    for (let index = 1; index < words[start] >>> 16; index++) instruction.push(words[start + index]);
    instructions.push(instruction);
  }
  return { header: [...words.subarray(0, 5)], instructions };
}

export function writeModule({ header, instructions }: SpirvModule): Uint32Array {
  const words = new Uint32Array(instructions.reduce((sum, { length }) => sum + length, header.length));
  words.set(header);
  let start = header.length;
  for (const instruction of instructions) {
    words.set(instruction, start);
    words[start] |= instruction.length << 16;
    start += instruction.length;
  }
  return words;
}

export function newId({ header }: SpirvModule): number {
  return header[3]++;
}
