import { UniformsLib, UniformsUtils } from 'three';
import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { backends, compare, draw, near, pixelAt } from './support.js';

const main = (body) => `varying vec2 vUv; void main() { ${body} }`;

test('gl_FragCoord and derivatives count from the bottom left, in a viewport too', async () => {
  const fragmentShader = main(
    'gl_FragColor = vec4(gl_FragCoord.xy / 64.0, 0.5 + 16.0 * dFdy(vUv.y) + 4.0 * dFdx(vUv.x), 1.0);',
  );
  for (const pixels of await compare(({ add }) => add({ fragmentShader })))
    expect(pixelAt(pixels, 8, 40)).toEqual(near([34, 161, 207], 1));
  for (const kind of ['reference', ...backends]) {
    const pixels = await draw(
      kind,
      ({ add, renderer }) => (renderer.setViewport(8, 16, 32, 32), add({ fragmentShader })),
    );
    expect(pixelAt(pixels, 12, 40)).toEqual(near([50, 161, 255], 1));
  }
});

test('discard and gl_FragDepth decide what is in front, also of a material of three.js', () =>
  compare(async ({ add, scene }) => {
    scene.add(new THREE.Mesh(new THREE.PlaneGeometry(1.5, 1.5), new THREE.MeshBasicMaterial({ color: 0x2060c0 })));
    const body = `if (length(vUv - 0.3) < 0.15) discard;
      gl_FragDepth = gl_FragCoord.z + 0.1 * (vUv.y - 0.6); gl_FragColor = vec4(vUv, 0.0, 1.0);`;
    await add({ fragmentShader: main(body) });
  }));

test.each(['FrontSide', 'BackSide', 'DoubleSide'])('%s culls and faces as in WebGL, also mirrored', (side) =>
  compare(async ({ add }) => {
    const fragmentShader = main('gl_FragColor = vec4(gl_FrontFacing, vUv, 1.0);');
    for (const index of [0, 1, 2, 3]) {
      const quad = await add({ fragmentShader, side: THREE[side] }, new THREE.PlaneGeometry(0.75, 0.75));
      quad.position.set((index & 1) - 0.5, (index >> 1) - 0.5, 0);
      quad.rotateY(index & 1 ? Math.PI : 0).scale.x = index & 2 ? -1 : 1;
    }
  }),
);

const chunky = {
  vertexShader: `#include <common>
    #include <fog_pars_vertex>
    varying vec2 vUv;
    void main() {
      vUv = uv;
      #include <begin_vertex>
      #include <project_vertex>
      #include <fog_vertex>
    }`,
  fragmentShader: `#include <fog_pars_fragment>
    varying vec2 vUv;
    void main() {
      gl_FragColor = vec4(vUv * 2.0, 0.1, 1.0);
      #include <tonemapping_fragment>
      #include <colorspace_fragment>
      #include <fog_fragment>
    }`,
};

test.each([null, new THREE.Fog(0x4080c0, 0.7, 2), new THREE.FogExp2(0xc08040, 0.7)])(
  'the fog chunks follow the scene (%#)',
  (fog) =>
    compare(async ({ add, scene }) => {
      scene.fog = fog;
      (await add({ ...chunky, fog: true, uniforms: UniformsUtils.clone(UniformsLib.fog) })).rotateX(-0.8);
    }),
);

test.each(['ACESFilmicToneMapping', 'AgXToneMapping', 'NeutralToneMapping'])('the chunks give %s once', (toneMapping) =>
  compare(({ add, renderer }) => {
    Object.assign(renderer, { toneMapping: THREE[toneMapping], toneMappingExposure: 1.5 });
    return add(chunky);
  }),
);

test('the colour-space chunk encodes once', async () => {
  const fragmentShader = main('gl_FragColor = vec4(vUv, 0.2, 1.0);\n#include <colorspace_fragment>\n');
  for (const pixels of await compare(({ add }) => add({ fragmentShader })))
    expect(pixelAt(pixels, 8, 40)).toEqual(near([102, 208, 124], 1));
});

test('an alpha below 1 shows the page as it does in WebGL', () =>
  compare(({ add, renderer }) => {
    renderer.setClearColor(0, 0);
    return add({ fragmentShader: main('gl_FragColor = vec4(vec3(vUv.x, 0.5, 0.2) * vUv.y, vUv.y);') });
  }));

const glass = { transparent: true, fragmentShader: main('gl_FragColor = vec4(1.0, vUv.x, 0.0, 0.5);') };

test.each(backends)('on %s, blending is in linear light, as for every material there', async (backend) => {
  expect(pixelAt(await draw(backend, ({ add }) => add(glass)), 32, 32)).toEqual(near([188, 94, 0]));
});

test.each(['NormalBlending', 'AdditiveBlending'])("with a linear output, %s is WebGLRenderer's", (blending) =>
  compare(async ({ add, renderer }) => {
    renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
    await add({ fragmentShader: main('gl_FragColor = vec4(0.0, vUv.yx, 1.0);') });
    await add({ ...glass, blending: THREE[blending] });
  }),
);
