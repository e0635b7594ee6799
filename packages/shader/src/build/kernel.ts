import { kernelAsVertexStage } from '../emulate/kernel.js';
import { findRecords } from '../emulate/own-records.js';
import { limits } from '../limits.js';
import { link } from '../link/link.js';
import { linkStorage, storageBlocksOf, structOf } from '../link/storage.js';
import { baseName } from '../source/paths.js';
import { fail } from '../source/report.js';
import { suggest } from '../source/suggest.js';
import { workgroupSizeOf, type Shader } from '../tree/tree.js';
import { startProgram, translateAll, type BuildTools, type Built } from './built.js';
import { reflect } from './reflect.js';
import { kernelSlots } from './slots.js';

function checkKernel(shader: Shader): number[] {
  const { at } = shader.main;
  const size = workgroupSizeOf(shader.layout)!;
  const invocations = size[0] * size[1] * size[2];
  if (invocations > limits.workgroupSize) {
    fail(
      'limit/interface',
      `a work group has ${invocations} invocations, and the limit is ${limits.workgroupSize}`,
      at,
    );
  }
  const blocks = storageBlocksOf(shader).map((block) => structOf(block).name);
  for (const [name, pragma] of shader.recordSizes) {
    if (!blocks.includes(name))
      fail('glsl/undeclared', `'${name}' is no storage block`, pragma.at, suggest(name, blocks));
  }
  return size;
}

/** WebGPU runs the kernel as it is. WebGL2 gets a vertex stage, where the kernel allows. */
export function buildKernel(shader: Shader, tools: BuildTools): Built | undefined {
  const { report } = tools;
  return report.translating(shader.main.at, () => {
    const workgroupSize = checkKernel(shader);
    const storage = linkStorage([shader]);
    const records = findRecords(shader);
    const feedback = 'reason' in records ? undefined : kernelAsVertexStage(shader, records, storage);
    const linked = link(feedback?.stages ?? [shader], feedback?.storage ?? storage, report);
    const program = startProgram(linked, shader.main.at, tools);
    const [compute] = translateAll([shader], program, report);
    if (!compute) return undefined;
    const [vertex, fragment] = translateAll(feedback?.stages ?? [], program, report, false);

    let webgpuOnly;
    if ('reason' in records) {
      const { reason, at, notes } = records;
      report.warn('compute/webgpu-only', `this kernel runs on WebGPU alone, because of ${reason}`, at, notes);
      webgpuOnly = `${reason} at ${baseName(at.source.path)}:${at.source.locate(at.offset).line}`;
    }
    const glsl = vertex && fragment ? { vertex: vertex.glsl!.code, fragment: fragment.glsl!.code } : {};
    const kernel = { workgroupSize, ...(webgpuOnly && { webgpuOnly }) };
    return {
      wgsl: { compute: compute.wgsl!.code },
      glsl,
      reflection: { ...reflect(program, { vertex, fragment, compute }), outputs: [], kernel },
      slots: kernelSlots([compute, vertex, fragment], program),
      spirv: () => ({ compute: compute.spirv() }),
    };
  });
}
