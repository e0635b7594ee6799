import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

interface ShaderObject {
  readonly vertexShader?: string;
  readonly fragmentShader?: string;
  readonly defines?: Readonly<Record<string, string | number | boolean>>;
}

/** Writes the stages of three/examples/jsm/shaders as files, each after its object's `defines`. Returns their folder. */
export async function writeThreeShaders(cache: string): Promise<string> {
  const source = dirname(createRequire(import.meta.url).resolve('three/addons/shaders/CopyShader.js'));
  const folder = join(cache, 'three');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const file of readdirSync(source)) {
    const exported: Record<string, ShaderObject> = await import(pathToFileURL(join(source, file)).href);
    for (const [name, { vertexShader, fragmentShader, defines = {} }] of Object.entries(exported)) {
      if (!vertexShader || !fragmentShader) continue;
      const head = Object.entries(defines).flatMap(([macro, value]) =>
        value === false ? [] : `#define ${macro} ${value}\n`,
      );
      writeFileSync(join(folder, `${name}.vert`), head.join('') + vertexShader);
      writeFileSync(join(folder, `${name}.frag`), head.join('') + fragmentShader);
    }
  }
  return folder;
}
