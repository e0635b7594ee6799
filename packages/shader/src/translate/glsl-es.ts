import type { ShaderStage } from '@biprism/device';
import { blockName, type Linked } from '../link/link.js';
import { stopLoopsAfterDiscard } from './discard.js';
import { glslEntryPoint } from './glsl-entry.js';
import { fillIntrinsics } from './intrinsics.js';

/** Each stage has blocks of its own, as the two need not name their structs alike. */
export const glslBlockName = (stage: ShaderStage, index: number): string => `bp_${stage}Block${index}`;
export const glslSamplerName = (index: number): string => `bp_sampler${index}`;

/** Gives naga's GLSL the names and the entry point of docs/program-format.md. */
export function finishGlsl(written: string, stage: ShaderStage, linked: Linked): string {
  const renamed = written
    .slice(0, written.lastIndexOf('void main() {'))
    .replace(/\bbp_Block(\d+)_type_block_\w+/g, (_, index) => glslBlockName(stage, Number(index)))
    .replace(/\b_group_(\d)_binding_(\d+)_fs\b/g, (_, group, binding) =>
      group === '0' ? blockName(Number(binding)) : glslSamplerName(binding / 2),
    )
    // naga prints the largest float rounded up, which browsers read as infinity.
    .replaceAll('3.4028235e38', '3.4028234e38');
  const body = stopLoopsAfterDiscard(fillIntrinsics(openBlocks(renamed), 'glsl', linked.samplers), 'glsl');
  return body + glslEntryPoint(body, stage, linked, false);
}

/** naga's block has one struct in it and no instance name, so that member's name would clash between the stages. */
function openBlocks(code: string): string {
  const members = new Map<string, string>();
  return code
    .replace(/^struct (bp_Block\d+_type) (\{[^}]*\});\n/gm, (_, name, braces) => (members.set(name, braces), ''))
    .replace(/\{ (bp_Block\d+_type) (\w+); \};/g, (_, name, instance) => `${members.get(name)} ${instance};`);
}
