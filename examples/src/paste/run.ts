// Draws any program, much as its host would.
import type { CompiledProgram } from '@biprism/device';
import { plane, torus, type MeshData } from '@biprism/mesh';
import {
  Camera,
  createRenderer,
  Material,
  Mesh,
  PerspectiveCamera,
  Scene,
  type Renderer,
  type RendererOptions,
} from '@biprism/scene';
import { play } from '@biprism/scene/player';
import { mat4 } from 'gl-matrix';
import { backdrop } from '../shared/palette.js';
import { standInAttribute, standInUniforms } from './stand-ins.js';

/** It sees from −1 to 1, whatever the canvas's shape. */
class ScreenCamera extends Camera {
  getProjectionMatrix(out: mat4): mat4 {
    return mat4.ortho(out, -1, 1, -1, 1, -10, 10);
  }
}

/** It faces +z in its own coordinates, as a shader need not use a model matrix. Its cells are for one that bends it. */
function screenQuad(): MeshData {
  const { attributes, commands } = plane({ width: 2, depth: 2, widthSegments: 64, depthSegments: 64 });
  const upright = (name: string): MeshData['attributes'][string] => ({
    size: 3,
    data: attributes[name].data.map((value, at, all) => [value, -all[at + 1], all[at - 1]][at % 3]),
  });
  return { attributes: { ...attributes, position: upright('position'), normal: upright('normal') }, commands };
}

async function playFlat(program: CompiledProgram, options: RendererOptions): Promise<Renderer> {
  const player = await play({ ...options, program, uniforms: standInUniforms(program), autoplay: false });
  return player.renderer.start(({ time }) => {
    if (program.dialect?.name === 'transition')
      void player.set({ progress: Math.min(Math.max(0.5 - 0.6 * Math.cos(0.8 * time), 0), 1) });
    player.draw(time);
  });
}

async function drawShape(program: CompiledProgram, options: RendererOptions): Promise<Renderer> {
  const { attributes: inputs, blocks, sizedPoints } = program.reflection;
  const attributes = Object.fromEntries(inputs.map((input) => [input.name, standInAttribute(input)]));
  const uniforms = standInUniforms(program);
  const material = new Material({ program, attributes, uniforms, boundsMargin: Infinity });
  const isSolid = sizedPoints || Object.values(attributes).includes('normal');
  const segments = sizedPoints ? 48 : 192;
  const shape = isSolid ? torus({ radius: 0.7, tube: 0.3, segments, tubeSegments: segments / 3 }) : screenQuad();
  const scene = new Scene({ background: backdrop });
  const mesh = scene.add(new Mesh(sizedPoints ? { ...shape, commands: [{ primitive: 'points' }] } : shape, material));
  const camera = isSolid ? new PerspectiveCamera({ position: [0, 0, 3] }) : new ScreenCamera();

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    if (isSolid) mesh.setEuler(0.9, 0.3 * time, 0.2);
    if (program.dialect?.name === 'libretro') {
      const { width, height } = renderer.canvas;
      const given = { OutputSize: [width, height], FrameCount: Math.floor(60 * Math.abs(time)), FrameDirection: 1 };
      for (const [name, value] of Object.entries(given))
        if (blocks[0].members.some((member) => member.name === name)) material.uniforms.set(name, value);
    }
    renderer.render(scene, camera);
  });
}

export function run(program: CompiledProgram, options: RendererOptions): Promise<Renderer> {
  const { dialect, reflection } = program;
  const hasShape = dialect ? ['three', 'libretro'].includes(dialect.name) : reflection.attributes.length > 0;
  return (hasShape ? drawShape : playFlat)(program, options);
}
