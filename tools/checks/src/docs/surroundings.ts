// What any block in the docs may use without declaring it.
import type { CompiledProgram, Device } from '@biprism/device';
import type { Material, Mesh, PerspectiveCamera, Renderer, Scene } from '@biprism/scene';

declare global {
  const camera: PerspectiveCamera;
  const canvas: HTMLCanvasElement;
  const device: Device;
  const image: ImageBitmap;
  const material: Material;
  const mesh: Mesh;
  const program: CompiledProgram;
  const renderer: Renderer;
  const scene: Scene;
  const signal: AbortSignal;
}
