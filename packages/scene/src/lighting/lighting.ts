// The full lighting. This extension gathers a scene's lights for each pass. Shadows and the environment have extensions
// of their own, so that a page ships only those that it imports, and leave their results in the scene's state here.
import type { Extension, View } from '../extension.js';
import { RenderTarget, Texture, type Scene, type SceneNode, type ScenePass } from '../index.js';
import { basicLighting, Light } from '../materials/lights.js';
import { fullLighting } from '../materials/surface.js';
import { createAlbedoTable } from './albedo-table.js';
import { LightBlock, type ShadowMaps } from './light-block.js';
import { fullProgramFor } from './ready-programs.js';

/** A node that is no light source, and fills a part of the block. */
export interface Atmosphere extends SceneNode {
  fill(block: Float32Array, view: View): void;
}

export class LightingState {
  readonly block = new LightBlock();
  /** By the pass that they were drawn for. A pass that an extension adds takes the latest. */
  readonly shadows = new WeakMap<ScenePass, ShadowMaps>();
  latestShadows: ShadowMaps | undefined;
  environment: Atmosphere | undefined;
  /** Those of `standIns` that the scene has a real one for. */
  readonly textures: Partial<Record<'lightingEnvironment' | 'sunShadowMaps' | 'lampShadowMaps', Texture>> = {};
}

const states = /* @__PURE__ */ new WeakMap<Scene, LightingState>();
let shared: Readonly<Record<'lightingAlbedos' | 'blank' | keyof LightingState['textures'], Texture>> | undefined;

/** A program has its samplers whether or not the scene has shadows or an environment. */
export function standIns(): NonNullable<typeof shared> {
  if (shared) return shared;
  const { depth } = createShadowTarget(1, 1);
  const [blank, lightingEnvironment] = (['2d', 'cube'] as const).map(
    (type) => new Texture({ name: 'blank', type, width: 1, height: 1 }),
  );
  return (shared = {
    lightingAlbedos: createAlbedoTable(),
    blank,
    lightingEnvironment,
    sunShadowMaps: depth,
    lampShadowMaps: depth,
  });
}

/** For a target that is drawn again when a GPU is lost, which then takes nothing with it. */
export const redrawn = (target: RenderTarget): RenderTarget => Object.assign(target, { gpuOnly: undefined });

export function createShadowTarget(size: number, layers: number): RenderTarget {
  const depthSampler = { compare: 'less-equal', filter: 'linear' } as const;
  return redrawn(
    new RenderTarget({
      name: 'shadows',
      type: 'array',
      width: size,
      height: size,
      layers,
      color: [],
      depth: 'depth32float',
      depthSampler,
    }),
  );
}

/** It turns the full lighting on. */
export function stateOf(scene: Scene): LightingState {
  if (!states.has(scene)) {
    fullLighting.programFor = fullProgramFor;
    states.set(scene, new LightingState());
    scene.use(lighting);
  }
  return states.get(scene)!;
}

/** A depth map needs no light. */
export const isLit = ({ target }: ScenePass): boolean => target?.colors.length !== 0;

function gather(view: View): void {
  const { pass } = view;
  const { uniforms } = pass.scene;
  const { block, shadows, latestShadows, environment, textures } = stateOf(pass.scene);
  if (!uniforms.has('Lighting')) uniforms.set({ Lighting: block.buffer, lightTable: block.table.texture });
  for (const [name, standIn] of Object.entries(standIns())) {
    const texture = textures[name as keyof typeof textures] ?? standIn;
    if (name !== 'blank' && uniforms.get(name) !== texture) uniforms.set(name, texture);
  }
  if (!isLit(pass)) return;
  const maps = shadows.get(pass) ?? latestShadows;
  block.begin(view);
  environment?.fill(block.floats, view);
  for (const extension of [basicLighting, lighting]) {
    for (const node of view.nodesWith(extension)) {
      if (node instanceof Light) block.add(node, view, maps?.get(node));
      else (node as Atmosphere).fill(block.floats, view);
    }
  }
  block.finish(view);
}

/**
 * Gives a scene any number of lights, and serves `lighting.glsl`. All else in this entry turns it on by itself.
 *
 * @example
 * scene.use(lighting);
 */
export const lighting: Extension = { order: -1, beforeCulling: gather };
