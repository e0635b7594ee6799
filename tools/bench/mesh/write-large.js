// A process of its own, because on Linux a child's peak memory starts from that of its parent.
import { writeFileSync } from 'node:fs';
import { lumpyRing, objLines, textOf } from './samples.js';

const [path, detail, kind] = process.argv.slice(2);
writeFileSync(path, textOf(objLines(lumpyRing(Number(detail)), { positionsOnly: kind === 'positions' })));
