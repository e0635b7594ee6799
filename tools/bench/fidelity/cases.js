import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { builtInEnvironments, environmentFile, isEnvironment } from './environments.js';
import { builtInModels, modelFile } from './models.js';
import { viewOf } from './view.js';

const isModel = (path) => /\.(glb|gltf|obj|ply|stl)$/i.test(path);

/** Every model in every environment. Files of other kinds are for other suites. */
export async function casesOf(files, wants) {
  for (const path of files) if (!existsSync(path)) throw new Error(`--file ${path}: there is no such file.`);
  const all = (builtIn, suits, read) => [
    ...Object.entries(builtIn),
    ...files.filter(suits).map((path) => [basename(path), () => read(path)]),
  ];
  const cases = [];
  for (const [place, makeEnvironment] of all(builtInEnvironments, isEnvironment, environmentFile)) {
    let environment;
    for (const [name, makeModel] of all(builtInModels, isModel, modelFile)) {
      const title = `${name} in ${place}`;
      if (!wants(title)) continue;
      const model = await makeModel();
      environment ??= makeEnvironment();
      cases.push({ title, model, environment, view: await viewOf(model.bytes, name) });
    }
  }
  return cases;
}
