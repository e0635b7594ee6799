import type { ModelNode } from '../../model.js';
import { atRest } from '../../model/create.js';
import type { Run } from './parser.js';

/** What becomes one mesh. */
export interface Group {
  readonly name: string;
  readonly byMaterial: Map<number | undefined, Run[]>;
}

/** A node for each object, with one below it for each group that has a name of its own. Meshes count the groups. */
export function sortRuns(
  runs: readonly Run[],
  materials: ReadonlyMap<string | undefined, number>,
): { nodes: ModelNode[]; groups: Group[] } {
  const objects = new Map<string, Map<string, Group['byMaterial']>>();
  for (const run of runs) {
    const { object } = run;
    const group = object && (run.group === 'default' || run.group === object) ? '' : run.group;
    const byGroup = objects.get(object) ?? new Map<string, Group['byMaterial']>();
    const byMaterial = byGroup.get(group) ?? new Map<number | undefined, Run[]>();
    const same = byMaterial.get(materials.get(run.material)) ?? [];
    same.push(run);
    objects.set(object, byGroup.set(group, byMaterial.set(materials.get(run.material), same)));
  }
  const [nodes, groups]: [ModelNode[], Group[]] = [[], []];
  const mesh = (name: string, byMaterial: Group['byMaterial']): number => groups.push({ name, byMaterial }) - 1;
  for (const [object, byGroup] of objects) {
    const own = object ? byGroup.get('') : undefined;
    const parent = nodes.length;
    if (object) nodes.push({ name: object, ...atRest, ...(own && { mesh: mesh(object, own) }) });
    for (const [name, byMaterial] of byGroup) {
      if (byMaterial === own) continue;
      const meshName = object && byGroup.size === 1 ? object : name;
      nodes.push({ name, ...atRest, ...(object && { parent }), mesh: mesh(meshName, byMaterial) });
    }
  }
  return { nodes, groups };
}
