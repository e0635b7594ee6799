import { measureModel, type Model } from '@biprism/mesh';

/** What each level of detail draws. A part that runs out of levels keeps its coarsest. */
export function levelsOf({ nodes, meshes }: Model): { triangles: number; error: number }[] {
  const drawn = nodes.flatMap(({ mesh }) => meshes[mesh ?? -1]?.parts ?? []).map(({ geometry }) => geometry);
  const length = drawn.reduce((most, { lods = [] }) => Math.max(most, lods.length), 0);
  return Array.from({ length }, (_, level) => {
    const sum = { triangles: 0, error: 0 };
    for (const geometry of drawn) {
      const lod = geometry.lods?.slice(0, level + 1).at(-1);
      sum.triangles += measureModel({ ...geometry, commands: lod?.commands ?? geometry.commands }).triangles;
      sum.error = Math.max(sum.error, lod?.error ?? 0);
    }
    return sum;
  });
}
