/**
 * What a renderer tells its listeners, by the event's type.
 *
 * @example
 * renderer.addEventListener('restored', ({ discarded }) => {
 *   if (discarded.includes(shadow)) renderer.renderPasses([{ scene, camera: sun, target: shadow }]);
 * });
 */
export interface RendererEventMap {
  /** The GPU went away, and the renderer is getting another. */
  lost: Event & { readonly reason: string };
  /**
   * It draws on a new device, after a loss or `setBackend`. `discarded` lists what had contents on the old one alone,
   * such as render targets. Whatever you made on `renderer.device` is gone too.
   */
  restored: Event & { readonly discarded: readonly { readonly name: string }[] };
  /**
   * The browser refused a program, whose meshes are left out. It comes once for each, with the program's files and the
   * browser's message. The error is also reported to the page, unless you call `preventDefault()`.
   */
  error: Event & { readonly error: Error };
  /** It found no other GPU. The error is also reported to the page, unless you call `preventDefault()`. */
  failed: Event & { readonly error: Error };
}

/** `addEventListener` or `removeEventListener`, with each event's own type. */
export type ListenerMethod<Options> = (<Type extends keyof RendererEventMap>(
  type: Type,
  listener: (event: RendererEventMap[Type]) => void,
  options?: boolean | Options,
) => void) &
  EventTarget['addEventListener'];
