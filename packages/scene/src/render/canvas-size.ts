import type { Canvas } from '@biprism/device';

/** Keeps a canvas's pixels in step with its size on the page. It polls, so there is no listener to leak. */
export class CanvasSize {
  #clientWidth = -1;
  #clientHeight = -1;
  #paddingX = 0;
  #paddingY = 0;
  #pinned: HTMLCanvasElement | undefined;

  /** Resizes the canvas if need be, to at most `limit` pixels a side. False when it covers no pixel of the page. */
  follow(canvas: Canvas, pixelRatio: number, limit: number): boolean {
    // Outside a document there is no layout to follow, so its own width and height stand.
    if (!('style' in canvas && canvas.isConnected)) return true;
    if (canvas.clientWidth !== this.#clientWidth || canvas.clientHeight !== this.#clientHeight) this.#measure(canvas);

    const cssWidth = this.#clientWidth - this.#paddingX;
    const cssHeight = this.#clientHeight - this.#paddingY;
    if (cssWidth <= 0 || cssHeight <= 0) return false;
    const ratio = Math.min(pixelRatio, limit / cssWidth, limit / cssHeight);
    const width = Math.max(1, Math.round(cssWidth * ratio));
    const height = Math.max(1, Math.round(cssHeight * ratio));
    if (canvas.width !== width || canvas.height !== height) {
      this.#pin(canvas);
      canvas.width = width;
      canvas.height = height;
    }
    return true;
  }

  #measure(canvas: HTMLCanvasElement): void {
    const style = getComputedStyle(canvas);
    this.#clientWidth = canvas.clientWidth;
    this.#clientHeight = canvas.clientHeight;
    this.#paddingX = parseFloat(style.paddingLeft) + parseFloat(style.paddingRight);
    this.#paddingY = parseFloat(style.paddingTop) + parseFloat(style.paddingBottom);
  }

  /**
   * Where CSS gives no size, layout takes it from the pixel count, which would then grow each frame.
   * This freezes the natural size and ratio as they are, and leaves every rule of the page in force.
   */
  #pin(canvas: HTMLCanvasElement): void {
    if (this.#pinned === canvas) return;
    this.#pinned = canvas;
    const { width, height, style } = canvas;
    const { contain, aspectRatio } = getComputedStyle(canvas);
    if (/size|strict/.test(contain)) return;
    if (aspectRatio.startsWith('auto')) style.aspectRatio = `auto ${width} / ${height}`;
    style.containIntrinsicSize = `${width}px ${height}px`;
    style.contain = 'size';
  }
}
