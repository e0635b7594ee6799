// Writes a glTF scene of very many small things, where the cost of packing lies in the bookkeeping.
import { writeFileSync } from 'node:fs';
import { box } from '@biprism/mesh';
import { writeGlb } from '@biprism/mesh/glb';

const atRest = { translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] };
const model = (nodes, meshes) => ({ nodes, meshes, materials: [], images: [], skins: [], clips: [], warnings: [] });

let seed = 1;
const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;

function instances(count) {
  const translation = { size: 3, data: Float32Array.from({ length: 3 * count }, () => 500 * random()) };
  const nodes = [{ name: 'boxes', ...atRest, mesh: 0, instances: { translation } }];
  return writeGlb(model(nodes, [{ name: 'box', parts: [{ geometry: box() }] }]));
}

/** Each is a named node with a mesh of its own size. */
function parts(count) {
  const meshes = Array.from({ length: count }, (_, at) => {
    const geometry = box({ width: 1 + random(), height: 1 + random(), depth: 1 + random() });
    return { name: `part ${at}`, parts: [{ geometry }] };
  });
  const place = () => [0, 1, 2].map(() => Math.round(5000 * random()) / 10);
  const nodes = meshes.map(({ name }, mesh) => ({ name, ...atRest, translation: place(), mesh }));
  return writeGlb(model(nodes, meshes));
}

const [path, kind, count] = process.argv.slice(2);
writeFileSync(path, { instances, parts }[kind](Number(count)));
