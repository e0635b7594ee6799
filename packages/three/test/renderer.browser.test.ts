// GlslMaterial beside what else WebGPURenderer does.
import { GlslMaterial } from '@biprism/three';
import { programModule } from '@biprism/shader/output/program-module';
import { pass } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { describe, expect, test } from 'vitest';
import { backends, compare, compile, draw, near, picture, pixelAt } from './support.js';

const gradient = {
  uniforms: { blue: { value: 0.25 } },
  fragmentShader: 'uniform float blue; varying vec2 vUv; void main() { gl_FragColor = vec4(vUv, blue, 1.0); }',
};
const atSpot = (pixels) => pixelAt(pixels, 8, 40);

test('multisampling and a pixel ratio', () =>
  compare(
    ({ add, renderer }) => {
      renderer.setDrawingBufferSize(32, 32, 2);
      return add({ fragmentShader: 'void main() { gl_FragColor = vec4(gl_FragCoord.xy / 64.0, 0.0, 1.0); }' });
    },
    { options: { antialias: true } },
  ));

test('a mesh casts its shadow on a material of three.js', () =>
  compare(
    async ({ add, scene, renderer }) => {
      Object.assign(renderer.shadowMap, { enabled: true, type: THREE.BasicShadowMap });
      const sun = Object.assign(new THREE.DirectionalLight(0xffffff, 3), { castShadow: true });
      Object.assign(sun.shadow.camera, { left: -1, right: 1, top: 1, bottom: -1 });
      sun.position.set(0, 0, 4);
      const wall = new THREE.Mesh(new THREE.PlaneGeometry(4, 4), new THREE.MeshLambertMaterial()).translateZ(-1);
      scene.add(sun, Object.assign(wall, { receiveShadow: true }));
      (await add(gradient, new THREE.PlaneGeometry(0.5, 0.5))).translateX(0.5).castShadow = true;
    },
    { options: { name: 'shadows' } },
  ));

describe.each(backends)('%s', (backend) => {
  test('compileAsync prepares it, points too, and a disposed one draws again', async () => {
    const pixels = await draw(backend, async ({ add, material, renderer, scene, camera }) => {
      const quad = await add(gradient);
      const vertexShader = 'void main() { gl_Position = vec4(position.xy, 0.0, 1.0); gl_PointSize = 8.0; }';
      const white = await material({ vertexShader, fragmentShader: 'void main() { gl_FragColor = vec4(1.0); }' });
      scene.add(new THREE.Points(new THREE.PlaneGeometry(), white));
      await renderer.compileAsync(scene, camera);
      renderer.render(scene, camera);
      for (const { material, geometry } of scene.children) [material, geometry].forEach((one) => one.dispose());
      quad.material.uniforms = { blue: { value: 1 } };
    });
    expect([atSpot(pixels), pixelAt(pixels, 50, 50)]).toEqual([near([34, 161, 255]), near([255, 255, 255])]);
  });

  test("in a post-processing pass its colour is linear light, as in EffectComposer's", async () => {
    const pixels = await draw(backend, async ({ add, renderer, scene, camera }) => {
      await add(gradient);
      const pipeline = new THREE.RenderPipeline(renderer, pass(scene, camera));
      return () => pipeline.render();
    });
    expect(atSpot(pixels)).toEqual(near([102, 208, 137]));
  });

  test('a minified program draws the same', async () => {
    const fragmentShader = `uniform sampler2D map; uniform float blue; varying vec2 vUv;
      void main() { gl_FragColor = vec4(texture2D(map, vUv).r, gl_FragCoord.y / 64.0, blue, 1.0); }`;
    const code = programModule(await compile({ fragmentShader }), { minify: true });
    const { default: program } = await import(/* @vite-ignore */ `data:text/javascript,${encodeURIComponent(code)}`);
    const pixels = await draw(backend, ({ scene }) => {
      const uniforms = { ...gradient.uniforms, map: { value: picture() } };
      scene.add(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), new GlslMaterial({ program, uniforms })));
    });
    expect(atSpot(pixels)).toEqual(near([63, 161, 64]));
  });
});
