// Reads one file in a process of its own, so that the peak memory is that of this read.
import { loadModelFile } from '@biprism/mesh/node';

const start = performance.now();
const { meshes } = await loadModelFile(process.argv[2]);
const ms = performance.now() - start;
const triangles = meshes[0].parts[0].geometry.commands[0].indices.length / 3;
console.log(JSON.stringify({ ms, triangles, peakBytes: process.resourceUsage().maxRSS * 1024 }));
