import type { Canvas } from '@biprism/device';

/** Shadertoy's `iMouse`, in pixels from the bottom-left. */
export class Mouse {
  /** Where it last was while held, and where it was pressed. z is negative once released, and w after the first frame. */
  readonly #value = [0, 0, 0, 0];

  constructor(canvas: Canvas, signal: AbortSignal) {
    if (!('style' in canvas)) return;
    const value = this.#value;
    const follow = ({ clientX, clientY }: PointerEvent): void => {
      const { left, bottom, width, height } = canvas.getBoundingClientRect();
      value[0] = ((clientX - left) / width) * canvas.width;
      value[1] = ((bottom - clientY) / height) * canvas.height;
    };
    let held: number | undefined;
    const press = (event: PointerEvent): void => {
      held = event.pointerId;
      follow(event);
      value.copyWithin(2, 0, 2);
    };
    const release = ({ pointerId }: PointerEvent): void => {
      if (pointerId !== held) return;
      held = undefined;
      value[2] = -Math.abs(value[2]);
    };
    // A drag goes on outside the canvas.
    const page = canvas.ownerDocument;
    canvas.addEventListener('pointerdown', press, { signal });
    page.addEventListener('pointermove', (event) => event.pointerId === held && follow(event), { signal });
    page.addEventListener('pointerup', release, { signal });
    page.addEventListener('pointercancel', release, { signal });
  }

  /** Its value for one frame. */
  take(): number[] {
    const now = [...this.#value];
    this.#value[3] = -Math.abs(now[3]);
    return now;
  }
}
