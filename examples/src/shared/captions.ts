import { plane } from '@biprism/mesh';
import { Material, Mesh, Scene, Texture, type ScenePass } from '@biprism/scene';
import program from './captions.glsl';

const [height, font] = [64, '500 36px system-ui, sans-serif'];

function lettering(text: string): OffscreenCanvas {
  const pen = new OffscreenCanvas(1, height).getContext('2d', { willReadFrequently: true })!;
  pen.font = font;
  const width = (pen.canvas.width = Math.ceil(pen.measureText(text).width / height + 0.4) * height);
  pen.fillStyle = '#0b0f17';
  pen.fillRect(0, 0, width, height);
  Object.assign(pen, { font, fillStyle: '#ede6d6', textAlign: 'center', textBaseline: 'middle' });
  pen.fillText(text, width / 2, height / 2 + 2);
  return pen.canvas;
}

/** A pass that writes over the picture. Each text's middle is given in shares of the canvas, from its bottom-left. */
export function captions(places: Readonly<Record<string, readonly [x: number, y: number]>>): ScenePass {
  const scene = new Scene({ name: 'captions' });
  const [card, material] = [plane(), new Material({ program, blend: 'alpha' })];
  for (const [text, anchor] of Object.entries(places)) {
    const data = lettering(text);
    const words = new Texture({ data, sampler: { wrap: 'clamp-to-edge', anisotropy: 1 } });
    // A canvas of 16:10 is 1,920 by 1,200 of these texels.
    scene.add(new Mesh(card, material, { uniforms: { words, anchor, size: [data.width / 1920, height / 1200] } }));
  }
  return { scene, clear: 'none', depthTest: false };
}
