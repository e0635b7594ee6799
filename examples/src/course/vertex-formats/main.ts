import { packVertices, vertexCount, type VertexPackOptions } from '@biprism/mesh';
import { createRenderer, Material, Mesh, OrthographicCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions, ScenePass } from '@biprism/scene';
import { captions } from '../../shared/captions.js';
import { grouped } from '../../shared/frame-cost.js';
import { knot } from '../../shared/knot.js';
import { amber, backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from './polished.glsl';

const formats: Record<string, VertexPackOptions['types']> = {
  '32-bit floats': { position: 'float32', normal: 'float32' },
  '16 and 10 bits': { position: 'unorm16', normal: 'snorm10-10-10-2' },
  '8 bits': { position: 'unorm8', normal: 'snorm8' },
};

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const lighting = ui.choice('Light by', ['Faces', 'Stored normals']);
  const zoom = ui.slider('Zoom', { min: 2, max: 20, value: 4, step: 0.5 });

  const source = knot(320, 32);
  const scene = new Scene({ background: backdrop });
  const material = new Material({ program, cull: 'back', uniforms: { color: amber } });
  const [whole, close] = [0, 1].map(() => new OrthographicCamera({ height: 2.25, position: [0, 0.08, 3] }));
  const places: Record<string, [number, number]> = {};

  const passes = Object.entries(formats).flatMap(([name, types], i): ScenePass[] => {
    const { mesh, stride, errors } = packVertices(source, { types });
    const [position, degrees] = [errors.position, (errors.normal * 180) / Math.PI].map(
      (error) => +error.toPrecision(2),
    );
    ui.readout(
      name,
      `${grouped(stride * vertexCount(mesh))} bytes; positions off by ${position}, normals by ${degrees}°`,
    );
    const [left, width] = [(2 + 53 * i) / 160, 50 / 160];
    places[`${name}: ${stride} bytes`] = [left + width / 2, 0.44];

    const layers = 1 << i;
    scene.add(new Mesh(mesh, material, { layers }));
    return [
      { scene, layers, camera: whole, viewport: [left, 0.48, width, 0.52] },
      { scene, layers, camera: close, viewport: [left, 0.02, width, 0.38] },
    ];
  });
  passes.push(captions(places));
  close.setPosition(0, 0.78, 3);

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    close.height = 2.25 / zoom.value;
    scene.setEuler(0, 0.5 * Math.sin(0.5 * (time - 2)), 0).uniforms.set('byFaces', lighting.value === 'Faces');
    renderer.renderPasses(passes);
  });
}
