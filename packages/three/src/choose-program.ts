// Which compiled program draws a material: WebGLRenderer would define macros by the object, the scene and the material.
import type { CompiledProgram } from '@biprism/device';
import { slotsOf } from '@biprism/device/backend';
import { BackSide, DoubleSide, NormalBlending, type InstancedMesh } from 'three/webgpu';
import type { GlslMaterial } from './glsl-material.js';
import type { Builder } from './internals.js';
import { refuse } from './refuse.js';

export type Defines = Readonly<Record<string, string>>;

/** `loadCompiler` sets it. */
export const sourceCompiler: { compile?(material: GlslMaterial, defines: Defines): CompiledProgram } = {};

/** As in three.js, `false` leaves a macro undefined. */
const definesOf = ({ defines }: GlslMaterial): Defines =>
  Object.fromEntries(
    Object.entries(defines).flatMap(([name, value]) => (value === false ? [] : [[name, String(value)]])),
  );

const asQuery = (defines: Defines): string =>
  Object.entries(defines)
    .map(([name, value]) => (value ? `${name}=${value}` : name))
    .join();

/** The program, with no variant chosen yet. It throws for one that could draw nothing. */
export function checkMaterial(material: GlslMaterial): CompiledProgram {
  const defines = definesOf(material);
  const hasSource = material.vertexShader || material.fragmentShader;
  if (material.program && hasSource)
    refuse(
      material,
      'it has both a program and source, as when a compiled shader is spread beside another stage. Give one of them.',
    );
  const program = material.program ?? (hasSource ? sourceCompiler.compile?.(material, defines) : undefined);
  if (!program && hasSource) {
    refuse(
      material,
      'its source was not compiled. Add @biprism/rollup-plugin to the build, and write both stages in this module as ' +
        "glsl`…` without substitutions, beside literal defines. For source that is known only now, await loadCompiler() from '@biprism/three/compiler'.",
    );
  }
  if (!program?.reflection) refuse(material, '"program" must be a shader import, compiled by @biprism/rollup-plugin.');
  const { geometry, kernel, storage } = program.reflection;
  if (geometry || kernel || storage)
    refuse(material, "geometry and compute stages, gl_PrimitiveID and storage blocks need Biprism's own runtime.");
  if (!slotsOf(program)?.wgsl.vertex!.some(([name]) => name === 'engine main'))
    refuse(material, 'its program is from an earlier Biprism, or was edited. Compile it again.');

  // A macro without a value is 1 on a command line.
  const isSame = (a: string | undefined, b: string): boolean => a === b || (b === '' && a === '1');
  const stale = Object.entries(defines).filter(([name, value]) => !isSame(program.defines?.[name], value));
  if (stale.length > 0) {
    const query = asQuery(Object.fromEntries(stale));
    refuse(material, `its program was not compiled with ${query}. Add ?define=${query} to the shader's import.`);
  }
  return program;
}

function macrosFor(material: GlslMaterial, { object, geometry, scene, renderer, clippingContext }: Builder): string[] {
  const { attributes, morphAttributes } = geometry;
  const { isInstancedMesh, instanceColor, morphTexture } = object as InstancedMesh;
  const fog = material.fog && scene.fog;
  const planes = clippingContext && clippingContext.unionPlanes.length + clippingContext.intersectionPlanes.length;
  const macros = {
    USE_FOG: fog,
    FOG_EXP2: fog && 'isFogExp2' in fog,
    USE_INSTANCING: isInstancedMesh,
    USE_INSTANCING_COLOR: instanceColor,
    USE_COLOR: material.vertexColors,
    USE_COLOR_ALPHA: material.vertexColors && attributes.color?.itemSize === 4,
    DOUBLE_SIDED: material.side === DoubleSide,
    FLIP_SIDED: material.side === BackSide,
    OPAQUE: !material.transparent && material.blending === NormalBlending && !material.alphaToCoverage,
    HAS_NORMAL: attributes.normal,
    PREMULTIPLIED_ALPHA: material.premultipliedAlpha,
    USE_ALPHATEST: material.alphaTest > 0,
    USE_ALPHAHASH: material.alphaHash,
    ALPHA_TO_COVERAGE: material.alphaToCoverage,
    DITHERING: material.dithering,
    USE_REVERSED_DEPTH_BUFFER: renderer.reversedDepthBuffer,
    USE_SKINNING: 'isSkinnedMesh' in object,
    USE_MORPHTARGETS: morphAttributes.position,
    USE_INSTANCING_MORPH: morphTexture,
    USE_SHADOWMAP: material.lights && renderer.shadowMap.enabled && object.receiveShadow,
    NUM_CLIPPING_PLANES: material.clipping && planes,
  };
  return Object.entries(macros).flatMap(([name, isOn]) => (isOn ? name : []));
}

/** The chunks for these read what only WebGLRenderer sets. */
const unsupported: Readonly<Record<string, string>> = {
  USE_SKINNING: 'skinning',
  USE_MORPHTARGETS: 'morph targets',
  USE_INSTANCING_MORPH: 'morph targets',
  USE_SHADOWMAP: 'shadow maps',
  NUM_CLIPPING_PLANES: 'clipping planes',
};

export function chooseProgram(material: GlslMaterial, builder: Builder): CompiledProgram {
  const { object, camera, renderer, lightsNode } = builder;
  const base = checkMaterial(material);
  const lacks = (feature: string): never =>
    refuse(material, `it does not support ${feature}. Use a node material for "${object.name || object.type}".`);
  if ('isBatchedMesh' in object) lacks('BatchedMesh');
  if ('isArrayCamera' in camera) lacks('ArrayCamera or WebXR');
  if (renderer.logarithmicDepthBuffer) lacks('a logarithmic depth buffer');
  if (material.lights && base.dialect?.lit && lightsNode.getLights().length > 0) lacks("three.js's light uniforms");

  const tested = base.dialect?.macros ?? [];
  const wanted = macrosFor(material, builder).filter((macro) => tested.includes(macro));
  for (const macro of wanted) if (macro in unsupported) lacks(unsupported[macro]);
  const fixed = base.defines ?? {};
  const fits = ({ defines = {} }: CompiledProgram): boolean =>
    tested.every((macro) => macro in fixed || macro in defines === wanted.includes(macro));
  const found = [base, ...(base.variants ?? [])].find(fits);
  if (found) return found;
  const defines = Object.fromEntries(wanted.map((macro) => [macro, '']));
  if (!material.program) return sourceCompiler.compile!(material, { ...defines, ...definesOf(material) });
  return refuse(
    material,
    `three.js would define ${wanted.join(', ')} here, and the program has no such variant. ` +
      `Add ?define=${asQuery(defines)} to the shader's import, or those macros to the "defines" beside its inline source.`,
  );
}
