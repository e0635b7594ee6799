/** What decides where an element's picture lies within its box, and how it looks. */
const mirrored = (
  'width height box-sizing padding border-width border-style border-radius object-fit object-position ' +
  'image-rendering transform transform-origin translate rotate scale opacity visibility filter clip-path mask ' +
  'mix-blend-mode'
).split(' ');
const readers = ['toDataURL', 'toBlob', 'captureStream'] as const;

/**
 * Shows another canvas's picture in the place of the user's, which stays where it is: it still makes the layout, and
 * takes the pointer and the focus.
 */
export class StandIn {
  readonly #canvas: HTMLCanvasElement;
  readonly #picture: HTMLCanvasElement;
  readonly #host: HTMLElement;
  readonly #resizing = new ResizeObserver(() => this.#wake());
  /** The scrolling ancestors that were made the picture's containing block. */
  readonly #positioned = new Map<HTMLElement, string>();
  #parent: ParentNode | null = null;
  #request = 0;

  constructor(canvas: HTMLCanvasElement, picture: HTMLCanvasElement) {
    this.#canvas = canvas;
    this.#picture = picture;
    // The shadow root hides it from the page's selectors, and an element without a box is no flex or grid item.
    this.#host = canvas.ownerDocument.createElement('biprism-picture');
    this.#host.attachShadow({ mode: 'open' }).append(picture);
    this.#host.style.display = 'contents';
    this.#host.ariaHidden = 'true';
    picture.style.cssText = 'position:absolute;left:0;top:0;border-color:transparent;pointer-events:none';
    for (const name of readers) Object.assign(canvas, { [name]: picture[name]?.bind(picture) });
    this.#resizing.observe(canvas);
    this.fit();
  }

  /** Takes on the canvas's pixel count. */
  fit(): void {
    const { width, height } = this.#canvas;
    if (this.#picture.width !== width || this.#picture.height !== height)
      Object.assign(this.#picture, { width, height });
    this.#wake();
  }

  dispose(): void {
    cancelAnimationFrame(this.#request);
    this.#resizing.disconnect();
    this.#leave();
    for (const name of readers) Reflect.deleteProperty(this.#canvas, name);
  }

  #wake(): void {
    if (!this.#request) this.#follow();
  }

  /** No event tells that an element has moved, so this runs for each frame while the canvas is on the page. */
  readonly #follow = (): void => {
    const canvas = this.#canvas;
    const picture = this.#picture;
    this.#request = canvas.isConnected ? requestAnimationFrame(this.#follow) : 0;
    if (!canvas.isConnected) return this.#leave();
    if (canvas.parentNode !== this.#parent || !this.#host.isConnected) this.#enter();
    const { style } = picture;
    style.display = canvas.getClientRects().length > 0 ? 'block' : 'none';
    if (style.display === 'none') return;

    const look = getComputedStyle(canvas);
    for (const name of mirrored) style.setProperty(name, look.getPropertyValue(name));
    style.position = look.position === 'fixed' ? 'fixed' : 'absolute';
    style.zIndex = look.position === 'static' ? 'auto' : look.zIndex;
    this.#joinScroller();
    const [left, top] = placeOf(canvas);
    const [ownLeft, ownTop] = placeOf(picture);
    style.left = `${parseFloat(style.left) + left - ownLeft}px`;
    style.top = `${parseFloat(style.top) + top - ownTop}px`;
  };

  /** Positioned elements are painted in the document's order, so it goes before any that cover the canvas. */
  #enter(): void {
    this.#leave();
    this.#parent = this.#canvas.parentNode;
    const { body } = this.#canvas.ownerDocument;
    let cover: Element | undefined;
    for (let at: Element | null = this.#canvas; at && at !== body && isPlain(at); at = at.parentElement) {
      if (at !== this.#canvas && getComputedStyle(at).overflow !== 'visible') break;
      for (let before = at.previousElementSibling; before; before = before.previousElementSibling) {
        if ([before, ...before.querySelectorAll('*')].some(floats)) cover = before;
      }
    }
    if (cover) cover.before(this.#host);
    else this.#canvas.after(this.#host);
  }

  #leave(): void {
    this.#host.remove();
    for (const [element, position] of this.#positioned) element.style.position = position;
    this.#positioned.clear();
  }

  /** An ancestor scrolls and clips a positioned element only if it is positioned itself. */
  #joinScroller(): void {
    const { offsetParent, parentElement } = this.#canvas;
    if (floats(this.#canvas) && getComputedStyle(this.#canvas).position !== 'sticky') return;
    for (let at = parentElement; at && at !== offsetParent; at = at.parentElement) {
      const overflows = at.scrollHeight > at.clientHeight || at.scrollWidth > at.clientWidth;
      if (!overflows || getComputedStyle(at).overflow === 'visible' || this.#positioned.has(at)) continue;
      this.#positioned.set(at, at.style.position);
      at.style.position = 'relative';
      return;
    }
  }
}

const floats = (element: Element): boolean => /absolute|fixed|sticky/.test(getComputedStyle(element).position);

/** Whether it is painted with the flow, beneath all that is positioned. */
function isPlain(element: Element): boolean {
  const { position, opacity, transform, translate, rotate, scale, filter, clipPath } = getComputedStyle(element);
  const effects = [transform, translate, rotate, scale, filter, clipPath];
  return position === 'static' && opacity === '1' && effects.every((effect) => effect === 'none');
}

/** Where the layout puts it, before any transform or scrolling. */
function placeOf(element: HTMLElement): [number, number] {
  const parent = element.offsetParent as HTMLElement | null;
  const [left, top] = parent ? placeOf(parent) : [0, 0];
  return [left + element.offsetLeft + (parent?.clientLeft ?? 0), top + element.offsetTop + (parent?.clientTop ?? 0)];
}
