import { box, cone, cylinder, plane, sphere, type MeshData } from '@biprism/mesh';
import { createRenderer, Material, Mesh, OrthographicCamera, PerspectiveCamera } from '@biprism/scene';
import { RenderTarget, Scene, type NodeOptions, type Renderer, type RendererOptions } from '@biprism/scene';
import { mat4, vec3 } from 'gl-matrix';
import { captions } from '../../shared/captions.js';
import { knot } from '../../shared/knot.js';
import { amber, backdrop, blue, ivory, rose, teal, type Color } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import caster from './caster.glsl';
import inset from './inset.glsl';
import receiver from './receiver.glsl';

const [forEye, forSun] = [1, 2];

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const size = ui.choice('Map size', ['512', '2048', '128', '32']);
  const bias = ui.slider('Bias', { min: 0, max: 0.05, value: 0.005, step: 0.001 });

  const target = new RenderTarget({ depth: 'depth32float', depthSampler: { compare: 'less', filter: 'linear' } });
  const scene = new Scene({ background: backdrop, uniforms: { shadowMap: target.depth } });
  const [lit, unlit] = [receiver, caster].map((program) => new Material({ program, cull: 'back' }));
  const add = (shape: MeshData, color: Color, place: NodeOptions): Mesh => {
    const mesh = scene.add(new Mesh(shape, lit, { ...place, layers: forEye, uniforms: { color } }));
    // A pass cannot read the texture that it draws into, so the sun sees a plainer twin.
    mesh.add(new Mesh(shape, unlit, { layers: forSun }));
    return mesh;
  };
  add(cylinder({ radius: 4, height: 0.3, segments: 96 }), ivory, { position: [0, -0.15, 0] });
  add(sphere({ radius: 0.5 }), rose, { position: [-2.3, 1.2, 1.6] });
  add(box(), teal, { position: [1.2, 0.5, 2.2] }).rotateY(0.5);
  add(cone({ radius: 0.6, height: 1.8 }), blue, { position: [-2.2, 0.9, -1.6] });
  const tangle = add(knot(), amber, { position: [-0.2, 1.5, -0.2], scale: 1.2 });

  const corner = new Scene({ uniforms: { picture: target.colors[0] } });
  corner.add(new Mesh(plane(), new Material({ program: inset })));
  const words = captions({ 'The sun’s view': [0.8875, 0.625] });
  const camera = new PerspectiveCamera({ fov: 0.62, position: [0.7, 6.2, 9], target: [0.7, -0.25, 0] });
  const sun = new OrthographicCamera({ height: 8.4, near: 5, far: 15 });

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    const toSun = [0.6 * Math.sin(0.2 * time - 1.6), 0.8, 0.6 * Math.cos(0.2 * time - 1.6)];
    sun.setPosition(vec3.scale([], toSun, 10)).lookAt([0, 0, 0]);
    const worldToSun = mat4.multiply([], sun.getProjectionMatrix([], 1), sun.getViewMatrix());
    scene.uniforms.set({ toSun, worldToSun, bias: bias.value });
    tangle.setEuler(-0.9, 0.2 * time - 1.1, 0.3 * time);
    target.width = target.height = Number(size.value);
    renderer.renderPasses([
      { name: 'shadow', scene, camera: sun, layers: forSun, target },
      { name: 'world', scene, camera, layers: forEye },
      { name: 'inset', scene: corner, viewport: [0.7875, 0.66, 0.2, 0.32] },
      words,
    ]);
  });
}
