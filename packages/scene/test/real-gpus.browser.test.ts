// What a software GPU forgives, checked by the calls that reach the API and by the picture.
import { Material, Mesh, RenderTarget, Scene, fullScreenPass } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel } from '@biprism/scene/animation';
import { loadModelNode } from '@biprism/scene/model';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { spoil, watch } from '../../device/test/harness.js';
import { slider } from './animated-models.js';
import {
  backends,
  black,
  blue,
  compile,
  draw,
  flatProgram,
  green,
  onPixel,
  open,
  placed,
  red,
  square,
} from './support.js';

afterEach(() => vi.restoreAllMocks());

const gl = WebGL2RenderingContext.prototype;
const painting = (color) => compile(placed, `void main() { result = vec4(${color}, 1); }`);
const pixelsOf = async ({ device }) => {
  const bytes = await device.read();
  await device.finish();
  return [0, 4, 8, 12].map((at) => [...bytes.subarray(at, at + 4)]);
};

describe.each(backends)('%s', (backend) => {
  /** The compiles that a frame would wait for. */
  const watchBlocking = () =>
    backend === 'webgl2' ? watch(gl, 'linkProgram') : watch(GPUDevice.prototype, 'createRenderPipeline');

  test('after prepare, no frame compiles, whatever comes into view', async () => {
    const renderer = await open(backend, { antialias: true });
    const scene = new Scene();
    const [first, second] = await Promise.all([painting('1, 0, 0'), painting('0, 1, 0')]);
    scene.add(new Mesh(square(), new Material({ program: first }), onPixel(0)));
    const far = scene.add(new Mesh(square(), new Material({ program: second, blend: 'alpha' }), onPixel(40)));
    const mirrored = { ...onPixel(3), scale: [-0.25, 1, 1] };
    scene.add(new Mesh(square(), new Material({ program: first, cull: 'back' }), mirrored));
    await renderer.prepare(scene);
    expect(renderer.device.statistics.draws).toBe(0);
    expect(renderer.statistics.meshes).toBe(0);

    const compiles = watchBlocking();
    expect(await draw(renderer, scene)).toEqual([red, black, black, red]);
    far.setPosition(onPixel(1).position);
    expect(await draw(renderer, scene)).toEqual([red, green, black, red]);
    expect(compiles).toEqual([]);
    scene.add(new Mesh(square(), new Material({ program: await painting('0, 0, 1') }), onPixel(2)));
    expect(await draw(renderer, scene)).toEqual([red, green, blue, red]);
    expect(compiles).toHaveLength(1);
  });

  test('prepare takes passes, and leaves the last frame as it was', async () => {
    const renderer = await open(backend);
    await draw(renderer, new Scene({ background: [0, 0, 1] }));
    const scene = new Scene();
    scene.add(new Mesh(square(), new Material({ program: await painting('1, 0, 0') }), onPixel(1)));
    const target = new RenderTarget({ color: 'rgba16float' });
    const program = await compile(
      'in vec4 position; void main() { gl_Position = position; }',
      'uniform sampler2D picture; void main() { result = texelFetch(picture, ivec2(gl_FragCoord), 0).grba; }',
    );
    const passes = [
      { scene, target },
      fullScreenPass(new Material({ program, uniforms: { picture: target.colors[0] } })),
    ];
    await renderer.prepare(passes);
    expect(await pixelsOf(renderer)).toEqual([blue, blue, blue, blue]);
    const compiles = watchBlocking();
    renderer.renderPasses(passes);
    expect((await pixelsOf(renderer))[1]).toEqual(green);
    expect(compiles).toEqual([]);
    await expect(renderer.prepare({})).rejects.toThrow('it needs { scene }');
  });

  test('loaders compile on the renderer that they are given', async () => {
    const renderer = await open(backend);
    const scene = new Scene();
    const obj = new File(['v -1 -1 0\nv -0.5 -1 0\nv -0.5 1 0\nv -1 1 0\nf 1 2 3 4\n'], 'quad.obj');
    const material = new Material({ program: await painting('1, 0, 0') });
    const { node } = await loadModelNode([obj], { material, renderer, scene });
    const skin = new Material({ program: await painting('0, 1, 0') });
    const animated = await createAnimatedModel(slider(), { material: skin, renderer, scene });
    expect(scene.children).toEqual([]);

    const compiles = watchBlocking();
    scene.add(node);
    expect(await draw(renderer, scene)).toEqual([red, black, black, black]);
    node.removeFromParent();
    scene.add(new AnimatedNode(animated));
    expect(await draw(renderer, scene)).toEqual([green, black, black, black]);
    expect(compiles).toEqual([]);
  });

  test('an instanced program is not also compiled as it was written', async () => {
    const renderer = await open(backend);
    await draw(renderer, new Scene());
    const scene = new Scene();
    const material = new Material({ program: await painting('1, 0, 0') });
    for (const x of [0, 2]) scene.add(new Mesh(square(), material, onPixel(x)));
    scene.add(new Mesh(square(), new Material({ program: await painting('0, 1, 0') }), { visible: false }));
    const compiles = watchBlocking();
    expect(await draw(renderer, scene)).toEqual([red, black, red, black]);
    expect(compiles).toHaveLength(1);
  });

  test.each([false, true])(
    'a refused program costs its own meshes, and is told of once (prepared: %s)',
    async (prepared) => {
      const renderer = await open(backend, { antialias: true });
      const messages = [];
      renderer.addEventListener('error', (event) => {
        event.preventDefault();
        messages.push(event.error.message);
      });
      const good = new Material({ program: await flatProgram(), uniforms: { color: [0, 1, 0, 1] } });
      const program = spoil(await painting('1, 0, 0'), 'bad.vert + bad.frag');
      const scene = new Scene({ background: [0, 0, 1] });
      scene.add(new Mesh(square(), good, { ...onPixel(0), drawOrder: -1 }));
      scene.add(new Mesh(square(), new Material({ program }), onPixel(1)));
      scene.add(new Mesh(square(), new Material({ program, cull: 'back' }), onPixel(2)));
      scene.add(new Mesh(square(), good, { ...onPixel(3), drawOrder: 1 }));
      if (prepared) await renderer.prepare(scene);
      for (let frame = 0; frame < 3; frame++) {
        renderer.render(scene);
        const bytes = await renderer.device.read();
        expect([...bytes]).toEqual([green, blue, blue, green].flat());
      }
      await expect(renderer.device.finish()).rejects.toMatchObject({ code: 'device/driver' });
      expect(messages).toEqual([
        expect.stringMatching(/^Program "bad.vert \+ bad.frag".*: the browser refused it.*nowhere/s),
      ]);
    },
  );

  test('a default frame stores neither depth nor multisampled colour', async () => {
    const renderer = await open(backend, { antialias: true });
    const scene = new Scene();
    scene.add(new Mesh(square(), new Material({ program: await painting('1, 0, 0') }), onPixel(0)));
    await draw(renderer, scene);
    const calls =
      backend === 'webgl2' ? watch(gl, 'invalidateFramebuffer') : watch(GPUCommandEncoder.prototype, 'beginRenderPass');
    expect(await draw(renderer, scene)).toEqual([red, black, black, black]);
    if (backend === 'webgl2') {
      expect(calls.flatMap(([, , names]) => names)).toEqual(
        expect.arrayContaining([gl.COLOR_ATTACHMENT0, gl.DEPTH_STENCIL_ATTACHMENT]),
      );
    } else {
      const [[, { colorAttachments, depthStencilAttachment }]] = calls;
      expect(colorAttachments).toMatchObject([{ loadOp: 'clear', storeOp: 'discard' }]);
      expect(depthStencilAttachment).toMatchObject({ depthStoreOp: 'discard', stencilStoreOp: 'discard' });
    }
  });

  test('a frame may draw over the last one, and meets its depth, though the meshes have moved', async () => {
    const renderer = await open(backend, { antialias: true });
    const scene = new Scene();
    const mesh = scene.add(new Mesh(square(), new Material({ program: await flatProgram() }), onPixel(1)));
    mesh.uniforms.set('color', [1, 0, 0, 1]);
    await draw(renderer, scene);
    await draw(renderer, scene);
    mesh.setPosition(-0.25, 0, 0.5).setScale(0.75, 1, 1).uniforms.set('color', [0, 1, 0, 1]);
    renderer.renderPasses([{ scene, clear: 'none' }]);
    expect(await pixelsOf(renderer)).toEqual([green, red, green, black]);
  });
});
