import { glsl, GlslMaterial } from '@biprism/three';
import { loadCompiler } from '@biprism/three/compiler';
import * as THREE from 'three/webgpu';
import { describe, expect, test, vi } from 'vitest';
import formatOne from '../../../tools/checks/test/formats/1/tinted.json';
import { backends, compile, draw, near, passUv, pixelAt } from './support.js';

// Only the built compiler has its WebAssembly in a form that a page can load.
vi.mock('@biprism/shader', () => import('../../shader/dist/browser.js'));

const green = 'void main() { gl_FragColor = vec4(0.0, 1.0, 0.0, 1.0); }';
const sampling = 'uniform sampler2D map; void main() { gl_FragColor = texture2D(map, vec2(0.5)); }';
const skinned = `#include <skinning_pars_vertex>\n${passUv}`;

test('a material that could draw nothing throws as it is made, with the fix', async () => {
  const program = await compile({ fragmentShader: green });
  expect(() => new GlslMaterial({ name: 'sea', fragmentShader: green })).toThrow(
    /^GlslMaterial "sea": .*rollup-plugin.*loadCompiler/,
  );
  expect(() => new GlslMaterial({ program: green })).toThrow('"program" must be a shader import');
  expect(() => new GlslMaterial({ program, fragmentShader: green })).toThrow('both a program and source');
  expect(() => new GlslMaterial({ program: formatOne })).toThrow('Compile it again');
  expect(() => new GlslMaterial({ program, defines: { STEPS: 4, SOFT: '' } })).toThrow('Add ?define=STEPS=4,SOFT to');
});

describe.each(backends)('%s', (backend) => {
  test.each([
    [
      /"map" is a sampler.*target's .texture/,
      ({ add }) => add({ fragmentShader: sampling, uniforms: { map: { value: new THREE.RenderTarget() } } }),
    ],
    [
      /"map" samples a 2d texture, and was given a cube/,
      ({ add }) => add({ fragmentShader: sampling, uniforms: { map: { value: new THREE.CubeTexture() } } }),
    ],
    [
      /no UniformsGroup .* is named "Look"/,
      ({ add }) => add({ fragmentShader: 'uniform Look { vec4 tint; }; void main() { gl_FragColor = tint; }' }),
    ],
    [
      /does not support skinning. Use a node material for "arm"/,
      async ({ material, scene }) => {
        const arm = new THREE.SkinnedMesh(
          new THREE.PlaneGeometry(),
          await material({ vertexShader: skinned, fragmentShader: green }),
        );
        for (const name of ['skinIndex', 'skinWeight'])
          arm.geometry.setAttribute(name, new THREE.Float32BufferAttribute(16, 4));
        arm.bind(new THREE.Skeleton([new THREE.Bone()]));
        scene.add(Object.assign(arm, { name: 'arm', boundingSphere: new THREE.Sphere(undefined, 1) }));
      },
    ],
    [
      /does not support BatchedMesh/,
      async ({ material, scene }) => {
        const batch = new THREE.BatchedMesh(1, 4, 6, await material({ fragmentShader: green }));
        batch.addInstance(batch.addGeometry(new THREE.PlaneGeometry()));
        scene.add(batch);
      },
    ],
    [
      /would define USE_ALPHAHASH .* Add \?define=USE_ALPHAHASH/,
      ({ add }) => add({ alphaHash: true, fragmentShader: `#ifdef USE_ALPHAHASH\n#endif\n${green}` }),
    ],
    [
      /tone-maps the whole frame/,
      ({ add, renderer }) => {
        renderer.toneMapping = THREE.AgXToneMapping;
        return add({ fragmentShader: green });
      },
    ],
  ])('it says %s', async (message, fill) => {
    const outcome = await draw(backend, fill, { warns: message }).then(
      () => 'logged',
      (error) => error.message,
    );
    expect(outcome).toMatch(RegExp(`^logged$|^GlslMaterial.*${message.source}`));
  });
});

test('with the compiler loaded, any source is taken, and changes with its defines', async () => {
  await loadCompiler({ chunks: { half_blue: 'gl_FragColor.b = 0.5;' } });
  const level = 0.25;
  const fragmentShader = glsl`#include <common>
    void main() {
      gl_FragColor = vec4(${level}, pow2(GREEN), 0.0, 1.0);
      #include <half_blue>
    }`;
  for (const backend of backends) {
    const pixels = await draw(backend, ({ scene, camera, renderer }) => {
      const material = new GlslMaterial({ fragmentShader, defines: { GREEN: '0.0' } });
      renderer.render(scene.add(new THREE.Mesh(new THREE.PlaneGeometry(), material)), camera);
      Object.assign(material, { defines: { GREEN: '0.5' }, needsUpdate: true });
    });
    expect(pixelAt(pixels, 32, 32)).toEqual(near([64, 64, 128]));
  }
  expect(() => new GlslMaterial({ fragmentShader: 'void main() {\n  gl_FragColor = tnit;\n}' })).toThrow(
    /'tnit' is not declared[^]*fragmentShader:2:18/,
  );
});
