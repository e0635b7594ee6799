// This folder builds a program for WebGPU or WebGL2 by itself, with no runtime to lean on. It starts from stages that
// have built for our runtime, so they are valid. This file settles what those stages need, and refuses what is missing.
import type { StandaloneProgram } from '../contract/standalone-program.js';
import { withClipping } from '../emulate/clip-distance.js';
import { findImages, type Images } from '../emulate/image-uses.js';
import { ImageCalls } from '../emulate/images.js';
import type { Field } from '../link/std140.js';
import { storageBlocksOf, structOf } from '../link/storage.js';
import type { Report } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { numeric } from '../tree/data-types.js';
import { wordFormatOf } from '../tree/image-formats.js';
import type { Expression, Shader } from '../tree/tree.js';
import { reachable } from '../analyze/reachable.js';
import { visitExpressions } from '../tree/walk.js';

type Api = StandaloneProgram['target'];

const apiNames = { webgpu: 'WebGPU', webgl2: 'WebGL2' };

/** The built-in variables that only our runtime serves, each with what to do instead. */
const lacking: Readonly<Record<Api, Readonly<Record<string, string>>>> = {
  webgl2: { gl_PrimitiveID: 'pass the number as a flat attribute' },
  webgpu: {
    gl_PrimitiveID: 'pass the number as a flat attribute',
    gl_PointSize: 'draw each point as an instanced quad',
    gl_PointCoord: 'draw each point as an instanced quad',
  },
};

/** The stages as the API can run them. With an error in the report, they are of no use. */
export function standaloneStages(
  shaders: readonly Shader[],
  api: Api,
  report: Report,
): { stages: Shader[]; images?: Images } {
  const refuse = (subject: string, at: Span, fix: string): void =>
    report.error('target/needs-runtime', `${apiNames[api]} has no ${subject} without Biprism's runtime`, at, [
      `${fix}, or build for the target 'biprism'`,
    ]);
  for (const shader of shaders) {
    const { stage, main, used } = shader;
    if (stage === 'geometry') refuse('geometry stage', main.at, 'expand the shapes in the vertex stage');
    else if (stage === 'compute' && api === 'webgl2') refuse('compute stage', main.at, "use the target 'webgpu'");
    else {
      for (const [{ name }, at] of used)
        if (Object.hasOwn(lacking[api], name)) refuse(`'${name}'`, at, lacking[api][name]);
      for (const block of api === 'webgl2' ? storageBlocksOf(shader) : [])
        if (used.has(block))
          refuse(`storage block such as '${structOf(block).name}'`, used.get(block)!, 'read a texture');
    }
  }
  const [first, last] = [shaders[0], shaders.at(-1)!];
  if (first.stage !== 'compute') return { stages: [first, withClipping(first, last)] };

  const images = findImages(first);
  if (!images) return { stages: [first] };
  const inPlace = [...images.uses].filter(([, { loads, stores }]) => loads.size > 0 && stores.size > 0);
  for (const [{ name }, { type, loads }] of inPlace) {
    if (type.image!.format !== wordFormatOf(type))
      refuse(
        `way to both load from and store to '${name}'`,
        [...loads][0].at,
        `use two images, or ${wordFormatOf(type)}`,
      );
  }
  return { stages: [new ImageCalls(images, new Set(inPlace.map(([{ name }]) => name)), true).lower(false)], images };
}

function readsFragmentY({ body, main }: Shader): boolean {
  const isCoordinate = (node: Expression): boolean => node.kind === 'variable' && node.variable.name === 'gl_FragCoord';
  let reads = 0;
  for (const item of reachable(body, [main]).functions)
    visitExpressions(item, (node) => {
      if (isCoordinate(node)) reads++;
      if (node.kind === 'swizzle' && isCoordinate(node.operands[0]) && !/[ygt]/.test(node.letters)) reads--;
    });
  return reads > 0;
}

/** The uniforms that the page must give, as OpenGL would know them and WebGPU does not. */
export function extraUniforms(stages: readonly Shader[], api: Api): Field[] {
  if (api === 'webgl2') return [];
  const uses = (name: string): boolean => stages.some(({ used }) => [...used.keys()].some((one) => one.name === name));
  const extras = [
    ['targetHeight', 'float', uses('gl_FragCoord') && readsFragmentY(stages.at(-1)!)],
    ['depthNear', 'float', uses('gl_DepthRange')],
    ['depthFar', 'float', uses('gl_DepthRange')],
    ['baseVertex', 'int', uses('gl_BaseVertex')],
    ['firstInstance', 'int', uses('gl_BaseInstance')],
  ] as const;
  return extras
    .filter(([, , isUsed]) => isUsed)
    .map(([name, scalar], index) => ({
      name: `bp_${name}`,
      type: numeric(scalar),
      offset: 4 * index,
      rowMajor: false,
    }));
}
