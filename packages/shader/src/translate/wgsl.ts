import type { ShaderStage } from '@biprism/device';
import type { Linked } from '../link/link.js';
import { textureName } from '../lower/texture-calls.js';
import { stopLoopsAfterDiscard } from './discard.js';
import { fillIntrinsics } from './intrinsics.js';
import { kernelEntryPoint, withStorageAccess } from './kernel-entry.js';
import { fragmentEntryPoints, vertexEntryPoints } from './wgsl-entry.js';

function withoutEntryPoint(written: string, linked: Linked): string {
  let body = written.replace(/^@(fragment|compute .*)\s+fn main\(\) \{[^}]*\}\n+/m, '');
  // naga prints the largest float rounded up, to a number that is out of range.
  body = body.replace(/\b340282350{31}f/g, '0x1.fffffep+127f');
  body = dropUnused(fillIntrinsics(body, 'wgsl', linked.samplers));
  linked.samplers.forEach(({ type }, index) => {
    // naga learns that a texture holds depth only from a comparison, and `textureSize` makes none.
    const declaration = new RegExp(`(var ${textureName(index)}_image: texture_)(\\w+)<f32>`);
    if (type.sample === 'shadow') body = body.replace(declaration, '$1depth_$2');
  });
  return body;
}

export function finishKernelWgsl(written: string, size: readonly number[], linked: Linked): string {
  const body = withStorageAccess(withoutEntryPoint(written, linked), linked.storage);
  return body + kernelEntryPoint(body, size, 'wgsl');
}

/** Gives naga's WGSL the bindings and the entry points of docs/program-format.md. */
export function finishWgsl(written: string, stage: ShaderStage, linked: Linked): string {
  const body = withoutEntryPoint(written, linked);
  if (stage === 'vertex') return body + vertexEntryPoints(body, linked);
  // GLSL lets a shader sample under any condition, with undefined derivatives at worst.
  return `diagnostic(off, derivative_uniformity);\n\n${stopLoopsAfterDiscard(addMissingReturns(body), 'wgsl')}${fragmentEntryPoints(body, linked)}`;
}

/** Drops the resources that the stage never reads, then the structs that only they needed. */
function dropUnused(code: string): string {
  for (let before; before !== code;) {
    before = code;
    const counts = new Map<string, number>();
    for (const name of code.match(/\bbp_\w+/g) ?? []) counts.set(name, (counts.get(name) ?? 0) + 1);
    code = code.replace(
      /^@group.*\nvar(?:<uniform>)? (\w+):.*\n|^struct (bp_\w+) \{[^}]*\}\n+/gm,
      (whole, variable, struct) => (counts.get(variable ?? struct) === 1 ? '' : whole),
    );
  }
  return code;
}

/** In WGSL a function goes on after `discard`, so one that ends with it must still return a value. */
function addMissingReturns(code: string): string {
  return code.replace(/^(fn .* -> (.*) \{\n([^]*?))^\}/gm, (whole, start: string, type: string, body: string) =>
    body.includes('discard;') && !/^ {4}return\b/m.test(body) ? `${start}    return ${type}();\n}` : whole,
  );
}
