import { writeFileSync } from 'node:fs';
import { measureModel } from '@biprism/mesh';
import { loadModelFile } from '@biprism/mesh/node';
import { packModel } from '@biprism/mesh/pack';

writeFileSync('packed.glb', (await packModel(await loadModelFile('flag.obj'))).glb);
console.log(JSON.stringify(measureModel(await loadModelFile('packed.glb'))));
