import type { Stage } from '../contract/types.js';

export const stageExtensions: Readonly<Record<Stage, readonly string[]>> = {
  vertex: ['vert', 'vs', 'vsh'],
  geometry: ['geom', 'gs', 'gsh'],
  fragment: ['frag', 'fs', 'fsh'],
  compute: ['comp', 'cs'],
};

/** Rarer spellings. A file that has one looks for siblings only in the same row. */
export const rareExtensions: readonly Readonly<Partial<Record<Stage, string>>>[] = [
  { vertex: 'vertexshader', geometry: 'geometryshader', fragment: 'fragmentshader' },
  { vertex: 'glslv', geometry: 'glslg', fragment: 'glslf' },
];

/** Words in a name that tell a stage where neither its own name nor an extension stands. */
export const rareStageWords: Readonly<Record<Stage, readonly string[]>> = {
  vertex: ['vtx', 'vrt', 'vp', 'vshader', 'vertexshader', 'vertshader'],
  geometry: ['geo', 'gp', 'gshader', 'geometryshader'],
  fragment: ['frg', 'fp', 'ps', 'psh', 'pixel', 'fshader', 'fragmentshader', 'fragshader', 'pixelshader'],
  compute: ['cmp', 'csh', 'computeshader'],
};

/** In the order of the pipeline. */
export const allStages: readonly Stage[] = ['vertex', 'geometry', 'fragment', 'compute'];

export const isWgslPath = (path: string): boolean => /\.wgsl$/i.test(path);

/**
 * The stage that a file's name gives, in any letter case.
 *
 * @example
 * stageOfPath('lit.frag'); // 'fragment'
 * stageOfPath('lit.vert.glsl'); // 'vertex'
 * stageOfPath('noise.glsl'); // undefined
 */
export function stageOfPath(path: string): Stage | undefined {
  const extension = /\.(\w+)$/.exec(path.replace(/\.glsl$/i, ''))?.[1].toLowerCase() ?? '';
  return allStages.find(
    (stage) => stageExtensions[stage].includes(extension) || rareExtensions.some((row) => row[stage] === extension),
  );
}
