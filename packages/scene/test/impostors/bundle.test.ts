import { fileURLToPath } from 'node:url';
import { build, type Rolldown } from 'vite';
import { expect, test } from 'vitest';

const packages = fileURLToPath(new URL('../../../', import.meta.url));
const programs = ['spheres', 'flat-spheres', 'cylinders', 'circles', 'curves', 'billboards', 'particles', 'emitter'];

/** The code of a page that uses only these exports. */
async function bundle(names: string): Promise<string> {
  const entry = `import { ${names} } from '${packages}scene/src/impostors.ts'; console.log(${names});`;
  const built = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [
      {
        name: 'page',
        resolveId: (id) => (id === 'page' ? '\0page' : null),
        load: (id) => (id === '\0page' ? entry : null),
      },
    ],
    build: { write: false, rolldownOptions: { input: 'page', external: [/^@biprism\//, 'gl-matrix'] } },
  });
  return (built as Rolldown.RolldownOutput).output[0].code;
}

test.each([
  ['Spheres', ['spheres'], 'endMaterial'],
  ['FlatSpheres', ['flat-spheres'], 'endMaterial'],
  ['Cylinders', ['cylinders'], 'frameRate'],
  ['Circles', ['circles'], 'control'],
  ['Curves', ['curves'], 'Palette'],
  ['Billboards', ['billboards'], 'catchUp'],
  ['Particles, Simulation', ['particles'], 'lifeSpread'],
  ['Particles, Emitter', ['particles', 'emitter'], 'setField'],
])('a page that uses %s ships no other kind', async (names, shipped, absent) => {
  const code = await bundle(names);
  expect(programs.filter((name) => new RegExp(`name:["'\`]${name}["'\`]`).test(code))).toEqual(shipped);
  expect(code).not.toContain(absent);
});
