import type { StorageInfo } from '@biprism/device';
import { limits } from '../contract/limits.js';
import { kernelAsFragmentStage } from '../emulate/image-kernel.js';
import { describeImage, findImages, type Images } from '../emulate/image-uses.js';
import { chooseInPlace, ImageCalls } from '../emulate/images.js';
import { kernelAsVertexStage, type StandIn } from '../emulate/kernel.js';
import { findRecords, type Obstacle } from '../emulate/own-records.js';
import { link } from '../link/link.js';
import { linkStorage, storageBlocksOf, structOf } from '../link/storage.js';
import { baseName } from '../source/paths.js';
import { fail, type Report } from '../source/report.js';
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

/** The stage that WebGPU runs, and those that stand for it on WebGL2 or the reason why none can. */
function emulate(
  shader: Shader,
  images: Images | undefined,
  storage: readonly StorageInfo[],
  report: Report,
): [Shader, StandIn | Obstacle] {
  let own = shader;
  if (images) {
    const draws = images.stored.length > 0;
    const records = findRecords(images.shader, draws);
    const obstacle = images.obstacle ?? ('reason' in records ? records : undefined);
    const calls = new ImageCalls(images, obstacle ? chooseInPlace(images, report) : new Set());
    own = calls.lower(false);
    if (obstacle || draws) return [own, obstacle ?? kernelAsFragmentStage(calls, storage)];
  }
  const records = findRecords(own);
  return [own, 'reason' in records ? records : kernelAsVertexStage(own, records, storage)];
}

/** WebGPU runs the kernel. WebGL2 gets a vertex or a fragment stage, where the kernel allows. */
export function buildKernel(shader: Shader, tools: BuildTools): Built | undefined {
  const { report } = tools;
  return report.translating(shader.main.at, () => {
    const workgroupSize = checkKernel(shader);
    const storage = linkStorage([shader]);
    const images = findImages(shader);
    const [own, outcome] = emulate(shader, images, storage, report);
    const standIn = 'reason' in outcome ? undefined : outcome;
    const linked = link(standIn?.stages ?? [own], standIn?.storage ?? storage, report);
    const program = startProgram(linked, shader.main.at, tools);
    // SPIR-V has images as GLSL has them, so it is made from the kernel as it was written.
    const [written] = translateAll([shader], program, report, !images);
    const [compute] = written && images ? translateAll([own], program, report) : [written];
    if (!written || !compute) return undefined;
    const [vertex, fragment] = translateAll(standIn?.stages ?? [], program, report, false);

    let webgpuOnly;
    if ('reason' in outcome) {
      const { reason, at, notes } = outcome;
      report.warn('compute/webgpu-only', `this kernel runs on WebGPU alone, because of ${reason}`, at, notes);
      webgpuOnly = `${reason} at ${baseName(at.source.path)}:${at.source.locate(at.offset).line}`;
    }
    const glsl = vertex && fragment ? { vertex: vertex.glsl!.code, fragment: fragment.glsl!.code } : {};
    const kernel = { workgroupSize, ...(webgpuOnly && { webgpuOnly }) };
    const reflection = reflect(program, { vertex, fragment, compute });
    const samplers = reflection.samplers.map((info, index) => {
      const { name, type } = linked.samplers[index];
      return images && type.image ? { ...info, image: describeImage(name, type, images, own.inPlace) } : info;
    });
    return {
      wgsl: { compute: compute.wgsl!.code },
      glsl,
      reflection: { ...reflection, samplers, outputs: [], kernel },
      slots: kernelSlots([compute, vertex, fragment], program),
      spirv: () => ({ compute: written.spirv() }),
    };
  });
}
