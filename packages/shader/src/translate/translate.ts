import { limits } from '../limits.js';
import type { Linked } from '../link/link.js';
import { lower } from '../lower/lower.js';
import { fail } from '../source/report.js';
import { repairForNaga } from '../spirv/repair.js';
import { workgroupSizeOf } from '../parse/stage-layout.js';
import { print } from './print.js';
import type { Shader } from '../tree/tree.js';
import { glslEntryPoint } from './glsl-entry.js';
import { finishGlsl } from './glsl-es.js';
import { failFromGlslang } from './glslang-errors.js';
import { kernelEntryPoint } from './kernel-entry.js';
import type { Naga, Toolchain } from './toolchain.js';
import { finishKernelWgsl, finishWgsl } from './wgsl.js';

export interface Translated {
  readonly wgsl: string;
  readonly glsl: string;
  /** The same code with a Vulkan entry point. It takes another run of glslang, so it is made on demand. */
  spirv(): Uint32Array;
}

export function translate(shader: Shader, linked: Linked, toolchain: Toolchain): Translated {
  const { stage, main } = shader;
  const printed = print(lower(shader, linked));
  if (printed.text.length > limits.loweredLength)
    fail('limit/program-size', `the ${stage} stage is too large to compile`, main.at);

  function compile(text: string): Uint32Array {
    const result = toolchain.compile(text, stage);
    return result instanceof Uint32Array ? result : failFromGlslang(result, printed, shader);
  }
  const { wgsl, glsl } = runNaga(toolchain.naga, repairForNaga(compile(printed.text)), shader);
  if (wgsl.includes('    '.repeat(limits.wgslNesting + 1)))
    fail(
      'limit/nesting',
      `branches and loops are nested more than ${limits.wgslNesting} deep, which WGSL forbids`,
      main.at,
    );
  const withEntryPoint = (entry: string): Uint32Array =>
    compile(`${printed.text.replace(/^void main\(\)/m, 'void bp_run()')}\n${entry}`);
  if (stage === 'vertex' || stage === 'fragment') {
    return {
      wgsl: finishWgsl(wgsl, stage, linked),
      glsl: finishGlsl(glsl, stage, linked),
      spirv: () => withEntryPoint(glslEntryPoint(printed.text, stage, linked, true)),
    };
  }
  const size = workgroupSizeOf(shader.layout)!;
  return {
    wgsl: finishKernelWgsl(wgsl, size, linked),
    glsl,
    spirv: () => withEntryPoint(kernelEntryPoint(printed.text, size, 'vulkan')),
  };
}

function runNaga(naga: Naga, words: Uint32Array, { stage, main }: Shader): { wgsl: string; glsl: string } {
  let module, info;
  try {
    module = naga.parseSpirv(words);
    info = naga.validate(module);
    const glsl =
      stage === 'compute'
        ? ''
        : naga.writeGlsl(module, info, { version: '300 es', stage: 'fragment', entryPoint: 'main' });
    return { wgsl: naga.writeWgsl(module, info), glsl };
  } catch (error) {
    const { message, formatted = message } = error as Error & { formatted?: string };
    const cause = formatted
      .trim()
      .split('\n')
      .at(-1)!
      .replace(/^\W+/, '')
      .replace(/ ?\[\d+\]/g, '');
    const culprit = /Function \[\d+\] '(?!bp_)(?:user_)?(\w+)'/.exec(formatted)?.[1];
    const subject = culprit ? `the function '${culprit}'` : `the ${stage} stage`;
    return fail('unsupported/translation', `${subject} is valid GLSL, but cannot be translated`, main.at, [
      `the translator says: ${cause}`,
    ]);
  } finally {
    info?.free();
    module?.free();
  }
}
