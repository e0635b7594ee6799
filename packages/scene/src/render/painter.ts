import type { Device, DrawOptions, Pass, PassOptions, Texture as DeviceTexture } from '@biprism/device';
import { GpuCache } from '../gpu/gpu-cache.js';
import { GpuGeometry } from '../gpu/gpu-geometry.js';
import { GpuMaterial } from '../gpu/gpu-material.js';
import { textureUploader } from '../gpu/texture-uploader.js';
import type { Camera } from '../graph/camera.js';
import type { Mesh } from '../graph/mesh.js';
import type { Scene } from '../graph/scene.js';
import type { Geometry } from '../resources/geometry.js';
import type { Material } from '../resources/material.js';
import type { Texture } from '../resources/texture.js';
import { DrawList } from './draw-list.js';
import { FrameValues } from './frame-values.js';

type Mutable<T> = { -readonly [Key in keyof T]?: T[Key] };

/** Draws scenes on one device. Everything tied to that device is here, so another needs only a new painter. */
export class Painter {
  readonly device: Device;
  readonly geometries: GpuCache<Geometry, GpuGeometry>;
  readonly materials: GpuCache<Material, GpuMaterial>;
  readonly textures: GpuCache<Texture, DeviceTexture>;
  readonly #lists = new WeakMap<Scene, DrawList>();
  readonly #values = new FrameValues();
  readonly #clearColor = new Float64Array(4);
  readonly #passOptions: PassOptions = { clear: { color: this.#clearColor, depth: 1, stencil: 0 } };
  readonly #draw: Mutable<DrawOptions> = {};
  readonly #noBackground: readonly number[];
  #scene: Scene | undefined;

  constructor(device: Device, transparent: boolean) {
    this.device = device;
    this.#noBackground = [0, 0, 0, transparent ? 0 : 1];
    this.textures = new GpuCache(textureUploader(device));
    this.materials = new GpuCache({ upload: (material) => new GpuMaterial(device, this.textures, material) });
    this.geometries = new GpuCache({
      upload: ({ name }) => new GpuGeometry(device, name),
      refill: (copy) => copy.refill(),
    });
  }

  paint(scene: Scene, camera: Camera | undefined, time: number): void {
    const { background = this.#noBackground } = scene;
    if (typeof background?.[2] !== 'number' || background.length > 4) {
      scene.fail(`background takes 3 or 4 numbers from 0 to 1, not ${String(background)}.`);
    }
    // The page expects premultiplied alpha.
    const alpha = (this.#clearColor[3] = background[3] ?? 1);
    for (let i = 0; i < 3; i++) this.#clearColor[i] = background[i] * alpha;

    this.#values.setFrame(camera, this.device.canvas.width, this.device.canvas.height, time);
    this.#scene = scene;
    try {
      this.device.render(this.#passOptions, this.#drawScene);
    } finally {
      this.#scene = undefined;
    }
  }

  dispose(): void {
    this.geometries.dispose();
    this.materials.dispose();
    this.textures.dispose();
    this.device.dispose();
  }

  readonly #drawScene = (pass: Pass): void => {
    const scene = this.#scene!;
    let list = this.#lists.get(scene);
    if (!list) this.#lists.set(scene, (list = new DrawList()));
    list.update(scene, this.#values.view);
    for (let i = 0; i < list.items.length; i++) this.#drawMesh(pass, scene, list.items[i].mesh);
  };

  #drawMesh(pass: Pass, scene: Scene, mesh: Mesh): void {
    const draw = this.#draw;
    const { commands, clockwise = false } = mesh.geometry.data;
    const geometry = this.geometries.get(mesh.geometry);
    const material = this.materials.get(mesh.material);
    material.prepare(this.#values, scene.uniforms, mesh.material.uniforms);
    const mirrored = this.#values.setObject(mesh);
    draw.pipeline = material.pipeline(mirrored !== clockwise);
    draw.uniforms = material.uniforms(this.#values, mesh.ownUniforms);
    draw.vertices = geometry.vertices(mesh);
    for (let i = 0; i < commands.length; i++) {
      const command = commands[i];
      draw.primitive = command.primitive;
      draw.indices = command.indices && geometry.indices(command.indices);
      draw.first = command.first;
      draw.count = command.count;
      draw.baseVertex = command.baseVertex;
      draw.restart = command.restart;
      pass.draw(draw as DrawOptions);
    }
  }
}
