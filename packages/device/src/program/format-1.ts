// Format 1 declared no slots, but promised enough of its text to find them. This is the one place that searches shader
// code. See "Format 1" in docs/program-format.md.
import type { CompiledProgram, ShaderStage, UniformInfo } from './program.js';
import type { Slot } from './slots.js';

/** Patterns whose group is a slot. */
const places = {
  glsl: {
    uniforms: /()\} ?bp_uniforms;/,
    globals: /\} ?bp_uniforms;()|^(?![^]*\} ?bp_uniforms;)[^]*?()void main\(/,
    start: /void main\(\) ?\{()/,
    instance: /\b(gl_InstanceID)\b/,
    input: /layout\(location = \d+\) +in +(?:highp )?(\w+ \w+);/,
  },
  wgsl: {
    uniforms: /struct bp_Block0_type ?\{[^}]*()/,
    globals: /()$/,
    start: /()bp_run\(\);/,
    instance: /(instanceId ?- ?bp_uniforms\.firstInstance)/,
    varyings: /struct bp_Output ?\{[^}]*()/,
    parameters: /fn bp_vertex\([^)]*()/,
    results: /return bp_Output\([^;]*()\);/,
    inputs: /fn (?:main|bp_withoutDepth)\([^{]*?()\) ?(?:->[^{]*)?\{/,
    arguments: /return bp_vertex\([^;]*()\);/,
  },
};

/** Whether a loose uniform is read as one token of its own type. */
export const hasFormat1Slot = ({ name, arrayLength, columns, rows }: UniformInfo): boolean =>
  !arrayLength && !/[.[]/.test(name) && !(columns > 1 && rows === 2);

/**
 * Rewrites the products of a view and a model matrix to use `bp_modelView`. Each uniform is loaded into a name of its
 * own, and every product has brackets.
 */
function joinViewAndModel(code: string, kindAt: (offset: string) => string | undefined): string {
  const kinds = new Map<string | undefined, string | undefined>();
  const either =
    /\b(_e\d+) ?= ?(?:bp_uniforms\.at(\d+)_\w*;)?|\((?:\((_e\d+) ?\* ?(_e\d+)\)|(_e\d+)) ?\* ?(\(?)(_e\d+)(?=\)| ?\*)/g;
  let joined = '';
  let copied = 0;
  for (let match; (match = either.exec(code));) {
    const [, loaded, offset, left, paired, lone, bracket, model] = match as (string | undefined)[];
    if (loaded) kinds.set(loaded, offset && kindAt(offset));
    const view = kinds.get(paired ?? lone);
    if (kinds.get(model) === 'model' && (view === 'view' || view === 'viewProjection')) {
      const before = (left ? `${left}*` : '') + (view === 'view' ? '' : 'bp_uniforms.bp_projection*');
      joined += `${code.slice(copied, match.index)}(${before}${bracket}bp_modelView`;
      copied = either.lastIndex;
    } else {
      // The product that is wanted may start inside this one.
      either.lastIndex = match.index + 1;
    }
  }
  return joined + code.slice(copied);
}

/**
 * The same program in format 2.
 *
 * @param kindOf Says which uniforms are the model and the view, for an instanced variant. A stage that joins them then
 * has the slot `modelView`, and needs that variable.
 */
export function fromFormat1(program: CompiledProgram, kindOf?: (name?: string) => string | undefined): CompiledProgram {
  const members = program.reflection.blocks[0]?.members ?? [];
  const memberAt = (offset: string): UniformInfo | undefined => members.find((one) => one.offset === Number(offset));
  const slots = {
    wgsl: {},
    glsl: {},
    products: {},
    depthSamplers: program.reflection.samplers.map((_, index) => index),
  };
  const [wgsl, glsl] = (['wgsl', 'glsl'] as const).map((language) => {
    const stages: Record<string, string> = {};
    for (const stage in program[language]) {
      const isWgsl = language === 'wgsl';
      const token = /\b(bp_uniforms\.at(\d+)_\w*)/g;
      // A slot has the uniform's own type, and the token of a bool is a number.
      let code = joinViewAndModel(program[language][stage as ShaderStage]!, (offset) =>
        kindOf?.(memberAt(offset)?.name),
      ).replace(token, (text, _, offset: string) => {
        const member = memberAt(offset);
        if (member?.scalar !== 'bool' || !hasFormat1Slot(member)) return text;
        const { rows } = member;
        const [word, flag] =
          rows > 1
            ? isWgsl
              ? [`vec${rows}u`, `vec${rows}<bool>`]
              : [`uvec${rows}`, `bvec${rows}`]
            : [isWgsl ? 'u32' : 'uint', 'bool'];
        return `${word}(${flag}(${text}))`;
      });
      if (isWgsl && stage === 'fragment') {
        code = code.includes('@builtin(position)')
          ? code.replaceAll('bp_run();', 'let bp_position=position;$&')
          : code.replace(
              /fn (main|bp_withoutDepth)\((\)?)/g,
              (_, name, end) => `fn ${name}(@builtin(position) bp_position:vec4f${end || ','}`,
            );
      }
      const found: [string, number, number][] = [['', code.length, 0]];
      const search = (pattern: RegExp, nameOf: (match: RegExpMatchArray) => string | undefined): void => {
        for (const match of code.matchAll(RegExp(pattern, 'dg'))) {
          const [name, [start, end]] = [nameOf(match), match.indices![1] ?? match.indices![2]!];
          if (name) found.unshift([name, start, end - start]);
        }
      };
      for (const [name, pattern] of Object.entries({
        ...places[language],
        end: /bp_run\(\);()/,
        modelView: /()bp_modelView/,
      }))
        search(pattern, ([text]) => (name === 'input' ? `input ${/\d+/.exec(text)![0]}` : name));
      search(token, ([, , offset]) => {
        const member = memberAt(offset);
        return member && hasFormat1Slot(member) ? `uniform ${member.name}` : undefined;
      });
      found.sort((a, b) => a[1] - b[1]);
      stages[stage] = code;
      Object.assign(slots[language], {
        [stage]: found.map(([name, start, length], i): Slot => [name, start - (found[i - 1]?.[1] ?? 0), length]),
      });
    }
    return stages;
  });
  const outputs = /struct bp_Output ?\{[^}]*/.exec(wgsl.vertex ?? '')?.[0] ?? '';
  return { ...program, format: 2, wgsl, glsl, slots: { ...slots, varyings: outputs.split('@location').length - 1 } };
}
