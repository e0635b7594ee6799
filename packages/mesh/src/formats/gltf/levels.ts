// MSFT_lod lists coarser nodes. Those that `packModel` writes share the vertices and state their error, and become
// the geometry's own levels of detail. Any others stay nodes.
import type { GLTF } from '@gltf-transform/core';

export interface Level {
  readonly mesh: number;
  /** By primitive. */
  readonly errors: readonly unknown[];
}

export function coarserNodes({ extensions }: GLTF.INode): number[] {
  return (extensions?.MSFT_lod as { ids?: number[] } | undefined)?.ids ?? [];
}

export function ownLevels({ nodes = [], meshes = [] }: GLTF.IGLTF, node: GLTF.INode): Level[] | undefined {
  const ids = coarserNodes(node);
  if (ids.length === 0 || node.mesh === undefined) return undefined;
  const positionsOf = (mesh: number): string =>
    `${meshes[mesh].primitives.map(({ attributes }) => attributes.POSITION)}`;
  const levels = ids.flatMap((id) => {
    const { mesh, extras } = nodes[id];
    const shares = mesh !== undefined && positionsOf(mesh) === positionsOf(node.mesh as number);
    return shares && Array.isArray(extras?.lodErrors) ? [{ mesh, errors: extras.lodErrors }] : [];
  });
  return levels.length === ids.length ? levels : undefined;
}
