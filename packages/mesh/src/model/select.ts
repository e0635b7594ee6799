// Which of a model's nodes and materials a scene and a variant draw.
import type { Model, ModelPart } from '../model.js';

/** The index of a clip, scene or variant that is given by name or by index. */
export function findNamed(list: readonly { name: string }[], kind: string, wanted: string | number): number {
  const named = list.findIndex(({ name }) => name === wanted);
  if (named >= 0) return named;
  if (/^\d+$/.test(`${wanted}`) && +wanted < list.length) return +wanted;
  const names = list.map(({ name }, index) => `${index} ${JSON.stringify(name)}`).join(', ');
  throw new RangeError(`The model has no ${kind} ${JSON.stringify(wanted)}. It has: ${names || 'none'}.`);
}

/** By node, whether it is in a scene. Default: the default one. */
export function nodesInScene(model: Model, scene?: string | number): boolean[] {
  const usual = model.scene ?? 0;
  const wanted = scene === undefined ? usual : findNamed(model.scenes ?? [{ name: '' }], 'scene', scene);
  const inside: boolean[] = [];
  for (const { parent, scenes } of model.nodes) {
    inside.push(parent === undefined ? (scenes?.includes(wanted) ?? wanted === usual) : inside[parent]);
  }
  return inside;
}

/** By node, whether it is in the scene and neither it nor a node above it is hidden. */
export function shownNodes(
  model: Model,
  scene?: string | number,
  visible = model.nodes.map((node) => node.visible !== false),
): boolean[] {
  const shown = nodesInScene(model, scene);
  model.nodes.forEach(({ parent }, node) => {
    shown[node] &&= visible[node] && (parent === undefined || shown[parent]);
  });
  return shown;
}

export function materialIn(part: ModelPart, variant: number | undefined): number | undefined {
  return part.variants?.find(({ variants }) => variants.includes(variant ?? -1))?.material ?? part.material;
}

/** Every material that a part may be drawn with. */
export function materialsOf({ material, variants = [] }: ModelPart): number[] {
  return [...(material === undefined ? [] : [material]), ...variants.map((mapping) => mapping.material)];
}
