// The camera and the target, in one block that is uploaded once for each render. So a camera that moves costs an object
// nothing.
import { buffer, renderGroup } from 'three/tsl';
import { ColorManagement, SRGBTransfer, Vector2, Vector4, type Node } from 'three/webgpu';
import { bind, isWebGpu, type Binding, type Builder, type Frame, type Renderer } from './internals.js';

const members = { view: 'mat4x4', projection: 'mat4x4', eye: 'vec4', canvas: 'vec4' };
const values = new Float32Array(40);
const size = /* @__PURE__ */ new Vector2();
const viewport = /* @__PURE__ */ new Vector4();

export const frameFields = {
  view: 'bp_frame.view',
  projection: 'bp_frame.projection',
  eye: 'bp_frame.eye.xyz',
  isOrthographic: '(bp_frame.eye.w != 0.0)',
  height: 'bp_frame.canvas.x',
  /** See `isEncodedLater`. */
  isEncodedLater: '(bp_frame.canvas.y != 0.0)',
};

/** Whether the target is the linear one that the renderer then tone-maps and converts for the canvas. */
export const isForCanvas = (renderer: Renderer): boolean =>
  'isPostProcessingRenderTarget' in (renderer.getRenderTarget() ?? {});

/** Whether WebGLRenderer would take sRGB from a shader, where this renderer takes linear light and encodes it later. */
export const isEncodedLater = (renderer: Renderer): boolean =>
  isForCanvas(renderer) && ColorManagement.getTransfer(renderer.outputColorSpace) === SRGBTransfer;

/** The size of what is drawn into, or of its viewport. */
export function drawnSize(renderer: Renderer, ofViewport: boolean): Vector2 {
  const target = renderer.getRenderTarget();
  if (!target && !ofViewport) return renderer.getDrawingBufferSize(size);
  if (!target)
    return size.set(renderer.getViewport(viewport).width, viewport.height).multiplyScalar(renderer.getPixelRatio());
  const { width, height } = ofViewport ? target.viewport : target;
  const level = renderer.getActiveMipmapLevel();
  return size.set(width >> level, height >> level);
}

function update({ renderer, camera }: Frame): void {
  values.set(camera.matrixWorldInverse.elements);
  values.set(camera.projectionMatrix.elements, 16);
  // The shader gets OpenGL's projection, and its stage maps depth to WebGPU's range.
  if (isWebGpu(renderer))
    for (let at = 18; at < 32; at += 4) values[at] = 2 * camera.projectionMatrix.elements[at - 16] - values[at + 1];
  for (let axis = 0; axis < 3; axis++) values[32 + axis] = camera.matrixWorld.elements[12 + axis];
  values[35] = Number('isOrthographicCamera' in camera);
  values[36] = drawnSize(renderer, false).y;
  values[37] = Number(isEncodedLater(renderer));
}

const node = /* @__PURE__ */ buffer(values, 'vec4', values.length / 4)
  .setGroup(renderGroup)
  .onRenderUpdate((frame) => update(frame as unknown as Frame));

export function bindFrameBlock(builder: Builder): Binding {
  builder.addNode(renderGroup as unknown as Node);
  builder.addNode(node);
  return bind(builder, node, 'buffer', ['vertex', 'fragment'])[0];
}

export const frameBlockName = 'bp_Frame';

/** @param place Its group and binding, in WGSL. */
export function declareFrameBlock(place?: string): string {
  const list = Object.entries(members);
  if (!place)
    return `layout(std140) uniform ${frameBlockName} {${list.map(([name, type]) => `${type} ${name};`).join('')}} bp_frame;\n`;
  return `struct ${frameBlockName} {${list.map(([name, type]) => `${name}: ${type}f`)}}\n${place} var<uniform> bp_frame: ${frameBlockName};\n`;
}
