import type { SamplerOptions } from '@biprism/device';
import { plane } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene, Texture } from '@biprism/scene';
import type { Renderer, RendererOptions, ScenePass } from '@biprism/scene';
import { captions } from '../../shared/captions.js';
import { amber, backdrop, ivory, teal } from '../../shared/palette.js';
import { mix, pattern } from '../../shared/pattern.js';
import type { Ui } from '../../shared/ui.js';
import program from './floor.glsl';

// Four tiles, each with a dot. So few texels make each one easy to see.
const tiles = pattern(32, 32, (u, v) => {
  const dark = u < 0.5 === v < 0.5;
  if (Math.hypot((u % 0.5) - 0.25, (v % 0.5) - 0.25) < 0.12) return dark ? amber : teal;
  return dark ? mix(backdrop, teal, 0.12) : ivory;
});

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const height = ui.slider('Eye height', { min: 0.1, max: 2, value: 0.45, step: 0.05 });
  const renderer = await createRenderer(options);
  const anisotropy = renderer.device.capabilities.has('anisotropy') ? 16 : 1;
  if (anisotropy === 1) ui.readout('Anisotropy', 'Not on this GPU, so the last floor has plain mipmaps');
  const samplers: Record<string, SamplerOptions> = {
    Nearest: { filter: 'nearest', mipmapFilter: 'none' },
    Linear: { filter: 'linear', mipmapFilter: 'none' },
    Mipmaps: { filter: 'linear', anisotropy: 1 },
    [anisotropy > 1 ? 'Anisotropic' : 'No anisotropy on this GPU']: { filter: 'linear', anisotropy },
  };

  const scene = new Scene({ background: backdrop, uniforms: { haze: backdrop } });
  const camera = new PerspectiveCamera({ fov: 0.45, near: 0.05, far: 100 });
  const [ground, material] = [
    plane({ width: 64, depth: 64, widthSegments: 16, depthSegments: 16 }),
    new Material({ program }),
  ];
  const places: Record<string, [number, number]> = {};
  const passes = Object.entries(samplers).map(([name, sampler], i): ScenePass => {
    const [x, y, layers] = [(i % 2) / 2, i < 2 ? 0.5 : 0, 1 << i];
    scene.add(new Mesh(ground, material, { layers, uniforms: { tiles: new Texture({ ...tiles, sampler }) } }));
    places[name] = [x + 0.25, y + 0.455];
    return { name, scene, camera, layers, viewport: [x + 0.00625, y + 0.01, 0.4875, 0.48] };
  });
  passes.push(captions(places));

  return renderer.start(({ time }) => {
    camera.setPosition(0.1, height.value, -((0.12 * time) % 1)).setEuler(-0.16, 0.2 * Math.sin(0.2 * time), 0);
    renderer.renderPasses(passes);
  });
}
