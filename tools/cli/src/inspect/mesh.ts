import { measureModel } from '@biprism/mesh';
import { instanceCount } from '@biprism/mesh/internal';
import { loadModelFile } from '@biprism/mesh/node';
import { withSlashes } from '../files.js';
import { levelsOf } from '../levels-of-detail.js';
import { figure, table, whole } from '../table.js';

export async function inspectMesh(path: string, json: boolean): Promise<number> {
  const model = await loadModelFile(path);
  for (const warning of model.warnings) console.error(`warning: ${warning}`);
  const geometries = model.meshes.flatMap(({ parts }) => parts.map(({ geometry }) => geometry));
  const facts = {
    file: withSlashes(path),
    format: model.format,
    ...measureModel(model),
    attributes: [...new Set(geometries.flatMap(({ attributes }) => Object.keys(attributes)))],
    attributeSets: [...new Set(geometries.flatMap(({ attributeSets = {} }) => Object.keys(attributeSets)))],
    nodes: model.nodes.length,
    meshes: model.meshes.map(({ name }) => name),
    materials: model.materials.map(({ name }) => name),
    images: model.images.map(({ name }) => name),
    animations: model.clips.map(({ name }) => name),
    scenes: (model.scenes ?? []).map(({ name }) => name),
    variants: (model.variants ?? []).map(({ name }) => name),
    cameras: model.nodes.filter(({ camera }) => camera).length,
    lights: model.nodes.filter(({ light }) => light).length,
    instances: model.nodes.reduce((sum, { instances }) => sum + (instances ? instanceCount(instances) : 0), 0),
    joints: new Set(model.skins.flatMap(({ joints }) => joints)).size,
    morphTargets: model.meshes.reduce((sum, { parts }) => sum + (parts[0]?.geometry.targets?.length ?? 0), 0),
    lods: levelsOf(model),
    warnings: model.warnings,
  };
  if (json) {
    console.log(JSON.stringify(facts, undefined, 2));
    return 0;
  }

  const point = (values: readonly number[]): string => `(${values.map((value) => figure(value)).join(', ')})`;
  const count = (value: number): string => (value > 0 ? whole(value) : '');
  const list = (names: readonly string[]): string => {
    const shown = names.slice(0, 20).map((name, index) => name || `#${index}`);
    return shown.join(', ') + (names.length > shown.length ? ` and ${names.length - shown.length} more` : '');
  };
  const rows = [
    ['triangles', count(facts.triangles)],
    ['lines', count(facts.lines)],
    ['points', count(facts.points)],
    ['vertices', whole(facts.vertices)],
    ['surface area', facts.triangles > 0 ? figure(facts.surfaceArea) : ''],
    ['bounds', `${point(facts.bounds.min)} to ${point(facts.bounds.max)}`],
    ['cache misses per triangle', facts.triangles > 0 ? facts.cacheMissesPerTriangle.toFixed(2) : ''],
    ['attributes', list(facts.attributes)],
    ['attribute sets', list(facts.attributeSets)],
    ['nodes', facts.nodes > 1 ? whole(facts.nodes) : ''],
    ['meshes', facts.meshes.join() && list(facts.meshes)],
    ['materials', list(facts.materials)],
    ['images', list(facts.images)],
    [
      'animations',
      list(model.clips.map(({ name, duration }, index) => `${name || `#${index}`} (${figure(duration, 3)} s)`)),
    ],
    ['scenes', facts.scenes.length > 1 ? list(facts.scenes) : ''],
    ['variants', list(facts.variants)],
    ['cameras', count(facts.cameras)],
    ['lights', count(facts.lights)],
    ['instances', count(facts.instances)],
    ['joints', count(facts.joints)],
    ['morph targets', count(facts.morphTargets)],
    ['levels of detail', list(facts.lods.map(({ triangles }) => `${whole(triangles)} triangles`))],
  ];
  console.log(`${facts.file} (${facts.format})\n${table(rows.filter(([, value]) => value))}`);
  return 0;
}
