import { fail, suggest } from '@biprism/device/backend';
import { Camera } from '../graph/camera.js';
import { Scene } from '../graph/scene.js';
import type { ScenePass } from '../graph/scene-pass.js';
import { Material } from '../resources/material.js';

const keys = [
  'scene',
  'camera',
  'target',
  'slice',
  'viewport',
  'layers',
  'clear',
  'clearDepth',
  'background',
  'depthTest',
  'reuseCulling',
  'material',
  'variant',
  'state',
  'draw',
  'name',
];
const clears = ['all', 'depth', 'none', undefined];
const isShare = (value: number): boolean => value >= 0 && value <= 1;

export const isView = (scene: unknown, camera: unknown): boolean =>
  scene instanceof Scene && (camera === undefined || camera instanceof Camera);

function problemOf(pass: ScenePass, before?: ScenePass): string | undefined {
  if (!isView(pass?.scene, pass?.camera)) return 'it needs { scene }, and a camera or none.';
  for (const key in pass) if (!keys.includes(key)) return `no option "${key}". ${suggest(key, keys)}`;
  const { target, slice, viewport, layers = 0, clear, clearDepth = 1, material } = pass;
  if (target !== undefined && !target?.prepare) return 'target takes a RenderTarget from @biprism/scene.';
  if (slice !== undefined && !(target && typeof slice === 'object'))
    return 'slice takes { layer, level } of its target.';
  if (material && !(material instanceof Material)) return 'material takes a Material.';
  if (viewport && !(viewport.length === 4 && viewport.every(isShare))) {
    return `viewport takes x, y, width and height as shares from 0 to 1, not ${String(viewport)}.`;
  }
  if (pass.reuseCulling && before?.scene !== pass.scene) return 'reuseCulling must follow a pass of the same scene.';
  if (!Number.isInteger(layers)) return `layers takes bits, such as 1 << 2, not ${layers}.`;
  if (!isShare(clearDepth)) return `clearDepth is from 0 to 1, not ${clearDepth}.`;
  for (const key of ['draw', 'variant'] as const) {
    if (pass[key] && typeof pass[key] !== 'function') return `${key} takes a function.`;
  }
  return clears.includes(clear) ? undefined : `clear is "all", "depth" or "none", not ${clear}.`;
}

export function checkPass(pass: ScenePass, index: number, passes: readonly ScenePass[]): void {
  const problem = problemOf(pass, passes[index - 1]);
  if (problem) fail('render/arguments', `Pass ${pass?.name ? `"${pass.name}"` : index + 1}`, problem);
}
