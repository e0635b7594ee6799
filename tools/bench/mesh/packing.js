import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { measureModel } from '@biprism/mesh';
import { readModel } from '@biprism/mesh/load';
import { loadModelFile } from '@biprism/mesh/node';
import { packModel } from '@biprism/mesh/pack';
import { rounded } from '../timing.js';
import { lumpyRing, objLines, png, textOf } from './samples.js';

const gltfpack = createRequire(import.meta.url).resolve('gltfpack/cli.js');

export async function packing({ wants, files }, folder) {
  const save = (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));
  const textured = (detail) => {
    save('white.png', png);
    save('ring.mtl', 'newmtl skin\nKd 1 1 1\nmap_Kd white.png\n');
    return save('ring.obj', `mtllib ring.mtl\nusemtl skin\n${textOf(objLines(lumpyRing(detail)))}`);
  };
  const cases = [
    ['pack positions', () => save('ring.obj', textOf(objLines(lumpyRing(160), { positionsOnly: true })))],
    ['pack textured, small', () => textured(20)],
    ['pack textured, large', () => textured(160)],
    ...files.filter((path) => /\.(obj|gltf|glb)$/i.test(path)).map((path) => [`pack ${basename(path)}`, () => path]),
  ];
  const rows = [];
  for (const [title, make] of cases) {
    if (!wants(title)) continue;
    const path = make();
    const model = await loadModelFile(path);
    const { glb } = await packModel(model);
    // Both default to 14, 12 and 8 bits. Without a texture gltfpack drops uvs, and with -kv alone it zeroes them.
    const hasUvs = model.meshes.some(({ parts }) => parts.some(({ geometry }) => geometry.attributes.uv));
    const flags = hasUvs && model.images.length === 0 ? ['-cc', '-kv', '-vtf'] : ['-cc'];
    execFileSync(process.execPath, [gltfpack, ...flags, '-i', path, '-o', join(folder, 'peer.glb')]);
    const peer = readFileSync(join(folder, 'peer.glb'));
    if (measureModel(await readModel(glb)).triangles !== measureModel(model).triangles) {
      throw new Error(`${title}: triangles were lost.`);
    }
    const [gzipBytes, peerGzipBytes] = [glb, peer].map((bytes) => gzipSync(bytes).length);
    rows.push({
      case: title,
      gzipBytes,
      peer: `gltfpack ${flags.join(' ')}`,
      peerGzipBytes,
      ratio: rounded(gzipBytes / peerGzipBytes),
    });
  }
  return rows;
}
