import { vec4 } from 'gl-matrix';
import { attachExtension, type Extension, type View } from '../extension.js';
import { Camera, SceneNode, type NodeOptions, type Scene } from '../index.js';

/** What a `Label` takes beside its element and its camera. */
export interface LabelOptions extends NodeOptions {
  /** The element's point that lies on the node, in shares of its size from its top left. Default `[0.5, 0.5]`. */
  readonly anchor?: readonly [number, number];
}

/**
 * A node that keeps an element of the page over its place in a camera's picture, and hides it when that is out of view.
 *
 * @example
 * ship.add(new Label(document.querySelector('#name')!, camera, { position: [0, 2, 0] }));
 */
export class Label extends SceneNode {
  anchor: readonly [number, number];
  /** @internal The element's `translate`, in CSS pixels. */
  readonly shift = [0, 0];

  constructor(
    readonly element: HTMLElement,
    public camera: Camera,
    options: LabelOptions = {},
  ) {
    if (!element?.style || !(camera instanceof Camera)) throw new Error('A Label takes an element, and then a camera.');
    super(options);
    this.anchor = options.anchor ?? [0.5, 0.5];
    Object.assign(element.style, { position: 'absolute', left: '0', top: '0', translate: '0 0', visibility: 'hidden' });
    attachExtension(this, labelling);
  }
}

const shownBefore = /* @__PURE__ */ new WeakMap<Scene, readonly Label[]>();

/** Moves a label's shift to its node, and gives whether that is in view. */
function follow(label: Label, { viewMatrix, projectionMatrix, pass }: View, canvas: DOMRect): boolean {
  const [x, y, z] = label.getWorldPosition();
  const clip: vec4 = [x, y, z, 1];
  vec4.transformMat4(clip, vec4.transformMat4(clip, clip, viewMatrix), projectionMatrix);
  if (!(Math.max(Math.abs(clip[0]), Math.abs(clip[1]), Math.abs(clip[2])) < clip[3])) return false;
  const [left, bottom, width, height] = pass.viewport ?? [0, 0, 1, 1];
  // Measuring where it is now serves whatever it is positioned in.
  const own = label.element.getBoundingClientRect();
  if (own.width + own.height === 0) return true;
  label.shift[0] +=
    canvas.left +
    canvas.width * (left + (width * (clip[0] / clip[3] + 1)) / 2) -
    (own.left + own.width * label.anchor[0]);
  label.shift[1] +=
    canvas.bottom -
    canvas.height * (bottom + (height * (clip[1] / clip[3] + 1)) / 2) -
    (own.top + own.height * label.anchor[1]);
  return true;
}

const labelling: Extension = {
  beforeDrawing(view) {
    const { scene, camera } = view.pass;
    const labels = [...view.nodesWith(labelling)] as Label[];
    const present = new Set(labels);
    for (const label of shownBefore.get(scene) ?? [])
      if (!present.has(label)) label.element.style.visibility = 'hidden';
    shownBefore.set(scene, labels);
    const own = labels.filter((label) => label.camera === camera);
    const canvas = own.length > 0 && (view.gpu.device.canvas as Partial<HTMLElement>).getBoundingClientRect?.();
    if (!canvas) return;
    // All are measured before any is moved, so the page is laid out once.
    const inView = own.map((label) => follow(label, view, canvas));
    for (const [index, { element, shift }] of own.entries())
      Object.assign(element.style, {
        translate: `${shift[0]}px ${shift[1]}px`,
        visibility: inView[index] ? '' : 'hidden',
      });
  },
};
