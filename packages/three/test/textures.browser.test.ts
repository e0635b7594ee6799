import { WebGLCubeRenderTarget } from 'three';
import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { compare, near, picture, pixelAt } from './support.js';

const reading = (sampler, color, value) => ({
  uniforms: { map: { value } },
  fragmentShader: `uniform highp ${sampler} map; varying vec2 vUv; void main() { gl_FragColor = vec4(vec3(${color}), 1.0); }`,
});
const plain = (value) => reading('sampler2D', 'texture2D(map, vUv)', value);
const direction = 'vec3(sin(6.283 * vUv.x), 3.0 * vUv.y - 1.5, cos(6.283 * vUv.x))';
const ready = (texture, settings) => Object.assign(texture, settings, { needsUpdate: true });

function canvasOf(seed) {
  const { data, width } = picture(seed).image;
  const canvas = Object.assign(document.createElement('canvas'), { width, height: width });
  canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(data), width), 0, 0);
  return canvas;
}

const layers = () => new Uint8Array([0, 1, 2, 3].flatMap((seed) => [...picture(seed, 4).image.data]));
const floats = () => Float32Array.from(picture().image.data, (value) => value / 255);

test.each([
  ['data', () => plain(picture())],
  ['a canvas', () => plain(new THREE.CanvasTexture(canvasOf(0)))],
  ['an sRGB canvas', () => plain(ready(new THREE.Texture(canvasOf(0)), { colorSpace: 'srgb', flipY: false }))],
  ['a bitmap', async () => plain(ready(new THREE.Texture(await createImageBitmap(canvasOf(0)))))],
  ['floats', () => plain(ready(new THREE.DataTexture(floats(), 32, 32, THREE.RGBAFormat, THREE.FloatType)))],
  [
    'repeated',
    () =>
      reading(
        'sampler2D',
        'texture2D(map, vUv * 2.0)',
        ready(picture(), { wrapS: THREE.RepeatWrapping, wrapT: THREE.MirroredRepeatWrapping }),
      ),
  ],
  ['mipmaps', () => reading('sampler2D', 'textureLod(map, vUv, 3.0)', new THREE.CanvasTexture(canvasOf(0)))],
  [
    'integers',
    () => {
      const texture = new THREE.DataTexture(
        Uint32Array.from(picture().image.data),
        32,
        32,
        THREE.RGBAIntegerFormat,
        THREE.UnsignedIntType,
      );
      return reading('usampler2D', 'vec3(texture(map, vUv) + texelFetch(map, ivec2(3, 9), 0)) / 510.0', ready(texture));
    },
  ],
  [
    '3D',
    () =>
      reading(
        'sampler3D',
        'texture(map, vec3(vUv, fract(vUv.x * 2.0)))',
        ready(new THREE.Data3DTexture(layers(), 4, 4, 4)),
      ),
  ],
  [
    'an array',
    () =>
      reading(
        'sampler2DArray',
        'texture(map, vec3(vUv, floor(vUv.x * 4.0)))',
        ready(new THREE.DataArrayTexture(layers(), 4, 4, 4)),
      ),
  ],
  [
    'a cube',
    () =>
      reading(
        'samplerCube',
        `textureCube(map, ${direction})`,
        ready(new THREE.CubeTexture([0, 1, 2, 3, 4, 5].map(canvasOf)), {
          minFilter: THREE.NearestFilter,
          magFilter: THREE.NearestFilter,
          generateMipmaps: false,
        }),
      ),
  ],
  ['nothing', () => reading('sampler2D', 'texture2D(map, vUv).rgb + vec3(vUv, 0.0)', null)],
])('a texture of %s', (_, parameters) => compare(async ({ add }) => add(await parameters())));

test('samplers in arrays and structs, and in the vertex stage', () =>
  compare(({ add }) =>
    add({
      uniforms: { maps: { value: [picture(0), picture(3)] }, layer: { value: { map: picture(5), gain: 0.5 } } },
      vertexShader: `uniform sampler2D maps[2]; varying vec2 vUv;
        void main() { vUv = uv; gl_Position = vec4(position.xy * texture2D(maps[1], uv).xy, 0.0, 1.0); }`,
      fragmentShader: `struct Layer { sampler2D map; float gain; }; uniform Layer layer; uniform sampler2D maps[2]; varying vec2 vUv;
        void main() { gl_FragColor = vec4(texture2D(maps[0], vUv).b, texture2D(maps[1], vUv).b, texture2D(layer.map, vUv).b * layer.gain, 1.0); }`,
    }),
  ));

const gradient = {
  fragmentShader: 'varying vec2 vUv; void main() { gl_FragColor = vec4(vUv.x, gl_FragCoord.y / 32.0, 0.25, 1.0); }',
};

/** Draws a gradient into a target, on a plane that leans, and takes the plane away. */
async function into(target, { add, scene, camera, renderer }, parameters = gradient, lean = 0) {
  const quad = (await add(parameters, new THREE.PlaneGeometry(lean ? 9 : 2, 2))).rotateX(lean);
  renderer.setRenderTarget(target);
  renderer.render(scene, camera);
  scene.remove(quad);
  return target;
}

test.each([
  ['texture2D(map, vUv)', {}],
  ['texture2D(map, vUv)', { samples: 4, type: THREE.HalfFloatType }],
  ['texelFetch(map, ivec2(vUv * vec2(textureSize(map, 0))), 0)', { type: THREE.FloatType }],
  ['textureOffset(map, vUv, ivec2(0, 5)).rg, textureGrad(map, vUv, vec2(0.0), vec2(0.0)).g', {}],
])('a render target is upright in %s, with %j', (color, options) =>
  compare(async (tools) => {
    const { texture } = await into(new THREE.RenderTarget(32, 32, options), tools);
    await tools.add(reading('sampler2D', color, texture));
  }),
);

test("a shader reads what three.js's own material drew, and a sampler may change from an image to a target", async () => {
  const pictures = await compare(async ({ add, scene, renderer, camera }) => {
    const target = new THREE.RenderTarget(32, 32);
    const quad = await add(plain(picture(3)));
    renderer.render(scene, camera);
    renderer.setRenderTarget(target);
    renderer.render(new THREE.Mesh(quad.geometry, new THREE.MeshBasicMaterial({ map: picture() })), camera);
    quad.material.uniforms.map.value = target.texture;
  });
  for (const pixels of pictures) expect(pixelAt(pixels, 8, 40).slice(0, 2)).toEqual(near([65, 148]));
});

test.each([0, 4])('a depth texture with %i samples', (samples) =>
  compare(async (tools) => {
    const target = new THREE.RenderTarget(64, 64, { samples, depthTexture: new THREE.DepthTexture(64, 64) });
    await into(target, tools, gradient, -0.4);
    await tools.add(
      reading('sampler2D', 'texture2D(map, vec2(vUv.x, vUv.y * 0.6 + 0.1)).r * 5.0 - 4.0', target.depthTexture),
    );
  }),
);

test('a shadow sampler compares', () =>
  compare(async (tools) => {
    const depthTexture = Object.assign(new THREE.DepthTexture(64, 64), { compareFunction: THREE.LessEqualCompare });
    await into(new THREE.RenderTarget(64, 64, { depthTexture }), tools, gradient, -0.4);
    await tools.add(reading('sampler2DShadow', 'texture(map, vec3(vUv, 0.88 + 0.05 * vUv.x))', depthTexture));
  }));

test('several outputs fill several textures', () =>
  compare(async (tools) => {
    const target = new THREE.RenderTarget(32, 32, { count: 2 });
    await into(target, tools, {
      glslVersion: THREE.GLSL3,
      fragmentShader: `in vec2 vUv; layout(location = 0) out vec4 first; layout(location = 1) out vec4 second;
        void main() { first = vec4(1.0); second = vec4(0.5, vUv, 1.0); }`,
    });
    await tools.add(plain(target.textures[1]));
  }));

test('a cube that a CubeCamera drew shows each direction where it was', async () => {
  const pictures = await compare(async ({ add, scene, renderer, kind }) => {
    const vertexShader = `varying vec3 toward;
      void main() { toward = position; gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }`;
    const fragmentShader =
      'varying vec3 toward; void main() { gl_FragColor = vec4(normalize(toward) * 0.5 + 0.5, 1.0); }';
    const room = await add({ vertexShader, fragmentShader, side: THREE.BackSide }, new THREE.BoxGeometry(4, 4, 4));
    const target = new (kind === 'reference' ? WebGLCubeRenderTarget : THREE.CubeRenderTarget)(32);
    new THREE.CubeCamera(0.1, 10, target).update(renderer, scene);
    scene.remove(room);
    await add(reading('samplerCube', `textureCube(map, ${direction})`, target.texture));
  });
  for (const pixels of pictures) expect(pixelAt(pixels, 16, 32)).toEqual(near([255, 130, 121], 3));
});

test('a video is read as WebGLRenderer reads it', () =>
  compare(({ add }) => {
    const texture = Object.assign(new THREE.VideoFrameTexture(), { colorSpace: 'srgb' });
    texture.setFrame(new VideoFrame(canvasOf(0), { timestamp: 0 }));
    return add(plain(texture));
  }));
