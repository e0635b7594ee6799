import type { StorageInfo } from '@biprism/device';
import { usesGlobal } from './glsl-entry.js';

const builtins = {
  GlobalInvocationID: 'global_invocation_id',
  LocalInvocationID: 'local_invocation_id',
  LocalInvocationIndex: 'local_invocation_index',
  WorkGroupID: 'workgroup_id',
  NumWorkGroups: 'num_workgroups',
};

/** A kernel's built-in inputs are plain globals in the lowered code, as in the other stages. */
export function kernelEntryPoint(body: string, size: readonly number[], language: 'wgsl' | 'vulkan'): string {
  const read = Object.entries(builtins).filter(([name]) => usesGlobal(body, `bp_${name}`));
  if (language === 'vulkan') {
    const layout = size.map((count, axis) => `local_size_${'xyz'[axis]} = ${count}`).join(', ');
    return `layout(${layout}) in;\nvoid main() { ${read.map(([name]) => `bp_${name} = gl_${name};`).join(' ')} bp_run(); }`;
  }
  const parameters = read.map(([, id]) => `@builtin(${id}) ${id}: ${id.endsWith('index') ? 'u32' : 'vec3<u32>'}`);
  const copies = read.map(([name, id]) => `    bp_${name} = ${id};\n`).join('');
  return `@compute @workgroup_size(${size.join(', ')})\nfn main(${parameters.join(', ')}) {\n${copies}    bp_run();\n}\n`;
}

/** A binding's access must match its layout, which the backend takes from the reflection. */
export function withStorageAccess(wgsl: string, storage: readonly StorageInfo[]): string {
  return wgsl.replace(/(@group\(2\) @binding\((\d+)\)\s+var)<storage[^>]*>/g, (_, start: string, binding: string) =>
    storage[Number(binding)].access === 'write' ? `${start}<storage, read_write>` : `${start}<storage>`,
  );
}
