import { Material, Scene } from '@biprism/scene';
import { loadModelNode } from '@biprism/scene/model';
import { describe, expect, test } from 'vitest';
import { backends, black, blue, compile, draw, flatProgram, green, open, red } from './support.js';

// Two quads without normals, on the first and third pixels.
const obj = `mtllib quads.mtl
v -1 -1 0\nv -0.5 -1 0\nv -0.5 1 0\nv -1 1 0
v 0 -1 0\nv 0.5 -1 0\nv 0.5 1 0\nv 0 1 0
vt 0.5 0.5
o left\nusemtl paint\nf 1/1 2/1 3/1 4/1
o right\nusemtl poster\nf 5/1 6/1 7/1 8/1
`;
const mtl = 'newmtl paint\nKd 1 0 0\nnewmtl poster\nKd 1 1 1\nmap_Kd poster.png\n';

async function files(): Promise<File[]> {
  const canvas = new OffscreenCanvas(1, 1);
  Object.assign(canvas.getContext('2d')!, { fillStyle: '#0f0' }).fillRect(0, 0, 1, 1);
  return [
    new File([obj], 'quads.obj'),
    new File([mtl], 'quads.mtl'),
    new File([await canvas.convertToBlob()], 'poster.png'),
  ];
}

describe.each(backends)('%s', (backend) => {
  test('files become nodes with their materials and textures', async () => {
    const plain = await flatProgram();
    const textured = await compile(
      'in vec4 position; in vec2 uv; out vec2 v; void main() { v = uv; gl_Position = position; }',
      'uniform sampler2D map; in vec2 v; void main() { result = texture(map, v); }',
    );
    const { node, model } = await loadModelNode(await files(), {
      material: async (source, texture) =>
        source!.baseColorTexture
          ? new Material({ program: textured, uniforms: { map: await texture(source!.baseColorTexture) } })
          : new Material({ program: plain, uniforms: { color: source!.baseColor } }),
    });
    expect(model.warnings).toEqual([]);
    const renderer = await open(backend);
    const scene = new Scene();
    scene.add(node);
    expect(await draw(renderer, scene)).toEqual([red, black, green, black]);
    node.find('left')!.translate(0.5, 0, 0);
    expect(await draw(renderer, scene)).toEqual([black, red, green, black]);
  });

  test('a URL loads with progress, and gets the normals that the shader reads', async () => {
    const program = await compile(
      'in vec4 aPos; in vec3 aNormal; out vec3 v; void main() { v = aNormal; gl_Position = aPos; }',
      'in vec3 v; void main() { result = vec4(v, 1); }',
    );
    const loaded: number[] = [];
    const url = URL.createObjectURL(new Blob([obj]));
    const options = { name: 'quads.obj', material: new Material({ program }) };
    const scene = new Scene();
    scene.add((await loadModelNode(url, { ...options, onProgress: (progress) => loaded.push(progress.loaded) })).node);
    expect(loaded).toContain(obj.length);
    expect(await draw(await open(backend), scene)).toEqual([blue, black, blue, black]);
  });
});

test('cancelling works also while materials are being made', async () => {
  const controller = new AbortController();
  const program = await flatProgram();
  const material = () => (controller.abort(), new Material({ program }));
  await expect(loadModelNode(await files(), { material, signal: controller.signal })).rejects.toMatchObject({
    name: 'AbortError',
  });
});
