import { VertexLayout, type Pass } from '@biprism/device';
import { createRenderer, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { onDevice } from '../../shared/on-device.js';
import { amber, backdrop, blue, ivory, rose, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from './flower.frag';

const layout = new VertexLayout({ closed: 'float32x2', open: 'float32x2', color: 'unorm8x3' });
type Vertex = Record<'closed' | 'open' | 'color', number[]>;

const polar = (angle: number, radius: number): number[] => [radius * Math.sin(angle), radius * Math.cos(angle)];

/** Five rings of twelve petals, the longest first. A petal is two triangles, of which one is darker. */
function flower(): Vertex[] {
  return [blue, teal, rose, amber, ivory].flatMap((color, ring) =>
    Array.from({ length: 12 }, (_, petal) => {
      const [heading, length] = [((petal + ring / 2) * Math.PI) / 6, 0.94 - 0.17 * ring];
      const vertex = (turn: number, reach: number, brightness: number): Vertex => ({
        closed: polar(heading + turn + 1.2 * reach, 0.35 * reach * length),
        open: polar(heading + turn, reach * length),
        color: color.map((value) => value * brightness),
      });
      const left = [vertex(0, 0, 0), vertex(-0.24, 0.74, 1), vertex(0, 1, 1)];
      return [...left, vertex(0, 0, 0), vertex(0.24, 0.74, 0.78), vertex(0, 1, 0.78)];
    }).flat(),
  );
}

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const bloom = ui.slider('Bloom', { min: 0, max: 1, value: 1, step: 0.01 });
  const records = flower();
  ui.readout('Buffer', `${records.length} records of ${layout.stride} bytes`);

  const renderer = await createRenderer(options);
  const gpu = onDevice(renderer, (device) => ({
    pipeline: device.createPipeline({ program }),
    vertices: device.createVertexArray({ streams: [{ layout, data: layout.pack(records) }] }),
  }));

  function draw(pass: Pass): void {
    const { pipeline, vertices } = gpu();
    pipeline.uniforms.set({ bloom: bloom.value, aspect: pass.width / pass.height });
    pass.draw({ pipeline, vertices });
  }

  const scene = new Scene({ background: backdrop });
  return renderer.start(() => renderer.renderPasses([{ scene, draw }]));
}
