import type { MeshAttribute } from '../mesh.js';
import { floatAttribute, toFloats } from '../vertex/attribute.js';

/** '', '1', '2', … for each pair of `joints` and `weights` attributes. */
export function skinningSets(attributes: Readonly<Record<string, MeshAttribute>>): string[] {
  const sets: string[] = [];
  for (let set = ''; attributes[`joints${set}`] && attributes[`weights${set}`]; set = `${sets.length}`) sets.push(set);
  return sets;
}

/** Each vertex's weights sum to 1, and name no joint twice. A slot with no weight names joint 0. */
export function conformSkinning(attributes: Record<string, MeshAttribute>): Record<string, MeshAttribute> {
  const sets = skinningSets(attributes);
  if (sets.length === 0) return attributes;
  const [joints, weights] = ['joints', 'weights'].map((name) =>
    sets.map((set) => toFloats(attributes[name + set], 4).slice()),
  );
  const slots = sets.length * 4;
  for (let first = 0; first < joints[0].length; first += 4) {
    let total = 0;
    for (let slot = 0; slot < slots; slot++) {
      const weight = Math.max(weights[slot >> 2][first + (slot & 3)], 0);
      const joint = joints[slot >> 2][first + (slot & 3)];
      let same = 0;
      while (same < slot && joints[same >> 2][first + (same & 3)] !== joint) same++;
      weights[slot >> 2][first + (slot & 3)] = 0;
      weights[same >> 2][first + (same & 3)] += weight;
      total += weight;
    }
    if (total === 0) weights[0][first] = total = 1;
    for (let slot = 0; slot < slots; slot++) {
      weights[slot >> 2][first + (slot & 3)] /= total;
      if (weights[slot >> 2][first + (slot & 3)] === 0) joints[slot >> 2][first + (slot & 3)] = 0;
    }
  }
  const result = { ...attributes };
  sets.forEach((set, index) => {
    const Joints = joints[index].some((joint) => joint > 255) ? Uint16Array : Uint8Array;
    const old = attributes[`joints${set}`];
    result[`joints${set}`] = { ...floatAttribute(joints[index], 4, old), data: new Joints(joints[index]) };
    result[`weights${set}`] = floatAttribute(weights[index], 4, attributes[`weights${set}`]);
  });
  return result;
}
