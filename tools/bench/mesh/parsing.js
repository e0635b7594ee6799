import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { measureModel } from '@biprism/mesh';
import { readObj } from '@biprism/mesh/obj';
import { readPly } from '@biprism/mesh/ply';
import { readStl } from '@biprism/mesh/stl';
import { OBJLoader as LoadersObj } from '@loaders.gl/obj';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { race, rounded } from '../timing.js';
import { lumpyRing, objLines, plyLines, stlLines, textOf } from './samples.js';

const trianglesOf = (geometry) => (geometry.index ?? geometry.attributes.position).count / 3;

// Each peer gives its count of triangles. Those that take a string get it already decoded, at no charge.
const formats = {
  obj: {
    read: readObj,
    peers: (_, text) => ({
      'three.js': () => new OBJLoader().parse(text).children.reduce((sum, mesh) => sum + trianglesOf(mesh.geometry), 0),
      'loaders.gl': () => LoadersObj.parseTextSync(text, {}).attributes.POSITION.value.length / 9,
    }),
  },
  ply: { read: readPly, peers: (bytes) => ({ 'three.js': () => trianglesOf(new PLYLoader().parse(bytes.buffer)) }) },
  stl: { read: readStl, peers: (bytes) => ({ 'three.js': () => trianglesOf(new STLLoader().parse(bytes.buffer)) }) },
};

export async function parsing({ wants, files }) {
  const cases = [
    ['parse OBJ', 'obj', () => textOf(objLines(lumpyRing(94)))],
    ['parse OBJ, positions only', 'obj', () => textOf(objLines(lumpyRing(160), { positionsOnly: true }))],
    ['parse ASCII PLY', 'ply', () => textOf(plyLines(lumpyRing(136)))],
    ['parse ASCII STL', 'stl', () => textOf(stlLines(lumpyRing(59)))],
    ...files.map((path) => [`parse ${basename(path)}`, path.slice(-3).toLowerCase(), () => readFileSync(path)]),
  ];
  const rows = [];
  for (const [title, format, make] of cases) {
    if (!formats[format] || !wants(title)) continue;
    const bytes = new Uint8Array(Buffer.from(make()));
    const { read, peers } = formats[format];
    const [ours, ...others] = await race({ ours: () => read(bytes), ...peers(bytes, new TextDecoder().decode(bytes)) });
    const { triangles } = measureModel(ours.result);
    for (const { name, result } of others) {
      if (result !== triangles)
        throw new Error(`${title}: ${name} read ${result} triangles, and Biprism ${triangles}.`);
    }
    const [peer] = others.sort((a, b) => a.ms - b.ms);
    rows.push({
      case: title,
      megabytes: rounded(bytes.length / 1e6),
      ms: rounded(ours.ms),
      fastestPeer: peer.name,
      fastestPeerMs: rounded(peer.ms),
      timesFaster: rounded(peer.ms / ours.ms),
      firstMs: rounded(ours.firstMs),
      fastestPeerFirstMs: rounded(peer.firstMs),
    });
  }
  return rows;
}
