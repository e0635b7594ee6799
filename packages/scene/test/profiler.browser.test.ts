import { Mesh, Scene } from '@biprism/scene';
import { UnlitMaterial } from '@biprism/scene/materials';
import { findBottleneck, Profiler, ProfilerOverlay } from '@biprism/scene/profiler';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { backends, black, open, red, square } from './support.js';

function redScene(): Scene {
  const scene = new Scene();
  scene.add(new Mesh(square(), new UnlitMaterial({ color: [1, 0, 0] })));
  return scene;
}

describe.each(backends)('%s', (backend) => {
  test('the profiler counts each pass and frame, and the overlay shows them', async () => {
    const renderer = await open(backend);
    const scene = redScene();
    scene.add(new Mesh(square(), new UnlitMaterial(), { position: [9, 0, 0] }));
    const profiler = new Profiler(renderer, { history: 2 });
    expect(() => new Profiler(renderer)).toThrow('Share one');
    for (const renders of [3, 1, 2]) {
      for (let i = 0; i < renders; i++) renderer.render(scene);
      await renderer.device.finish();
    }
    expect(profiler.frames.map(({ passes }) => passes.length)).toEqual([1, 2]);
    const frame = profiler.frames[1];
    const { bufferBytes, textureBytes } = renderer.device.statistics;
    expect(frame).toMatchObject({ draws: 2, triangles: 4, meshes: 4, culled: 2, bufferBytes, textureBytes });
    expect(frame.passes[1]).toMatchObject({ draws: 1, triangles: 2, meshes: 2, culled: 1 });
    const timed = renderer.device.capabilities.has('gpu-timer');
    if (timed) await vi.waitUntil(() => frame.gpuMs !== undefined, { timeout: 60_000 });
    expect(frame.gpuMs).toBe(timed ? frame.passes[0].gpuMs! + frame.passes[1].gpuMs! : undefined);

    const overlay = new ProfilerOverlay(profiler);
    expect(document.body.textContent).toMatch(/triangles +4\n/);
    overlay.dispose();
    expect(overlay.element.isConnected).toBe(false);
    profiler.dispose();
    renderer.render(scene);
    expect(profiler.frames[1]).toBe(frame);
  });

  test('the finder draws each experiment, and puts everything back', async () => {
    const canvas = new OffscreenCanvas(10, 5);
    const renderer = await open(backend, { canvas });
    const profiler = new Profiler(renderer);
    const scene = redScene();
    // A clock that runs fast keeps each sample to one frame.
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
    onTestFinished(() => clock.mockRestore());
    const seen: Promise<string>[] = [];
    const frame = () => {
      renderer.render(scene);
      seen.push(renderer.device.read().then((bytes) => `${bytes.length / 4} ${[...bytes.slice(-4)]}`));
    };
    const { evidence } = await findBottleneck(renderer, frame, { rounds: 1 });
    expect(evidence).toMatchObject({ draws: 1, triangles: 2, pixelFactor: 98 / 50 });
    expect(new Set(await Promise.all(seen))).toEqual(new Set([`50 ${red}`, `98 ${red}`, `50 ${black}`]));
    expect(await seen.at(-1)).toBe(`50 ${red}`);

    const failing = () => (canvas.width > 10 ? scene.fail('too wide.') : renderer.render(scene));
    await expect(findBottleneck(renderer, failing)).rejects.toThrow('too wide');
    expect([canvas.width, canvas.height, renderer.pixelRatio]).toEqual([10, 5, undefined]);
    await expect(findBottleneck(renderer, () => {})).rejects.toThrow('drew nothing');
    await expect(findBottleneck(renderer, frame, { signal: AbortSignal.abort() })).rejects.toThrow('abort');
    await expect(
      findBottleneck(
        renderer.start(() => {}),
        frame,
      ),
    ).rejects.toThrow('renderer.stop()');
    renderer.render(scene);
    expect(profiler.frames).toHaveLength(1);
  });
});
