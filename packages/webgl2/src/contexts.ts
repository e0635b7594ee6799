// A page gets about 16 contexts and a worker 4. Past that the browser takes the oldest away, even one that is in
// use, and it collects unused ones late. So we give those back.
import type { Gl } from './handles.js';

/** How many devices and reads use each context. */
const users = /* @__PURE__ */ new WeakMap<Gl, number>();
const unused = /* @__PURE__ */ new Set<WeakRef<Gl>>();
const givenBack = /* @__PURE__ */ new WeakMap<Gl, Promise<WEBGL_lose_context>>();

export const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 1));

/** Keeps a context until the function that it gives is called. */
export function hold(gl: Gl): () => void {
  const count = (change: number): number => users.set(gl, (users.get(gl) ?? 0) + change).get(gl)!;
  count(1);
  return () => count(-1) || unused.add(new WeakRef(gl));
}

/** Spares a canvas that is about to be used, and any on the page, where a lost context shows as a broken picture. */
export function giveBackUnused(next: object): void {
  for (const reference of unused) {
    const gl = reference.deref();
    const inUse = !gl || users.get(gl) || gl.canvas === next;
    if (!inUse && (gl.canvas as HTMLCanvasElement).isConnected) continue;
    unused.delete(reference);
    const extension = !inUse && gl.getExtension('WEBGL_lose_context');
    if (!extension) continue;
    const lost = new Promise<WEBGL_lose_context>((resolve) => {
      const allowRestoring = (event: Event): void => {
        event.preventDefault();
        resolve(pause().then(() => extension));
      };
      gl.canvas.addEventListener('webglcontextlost', allowRestoring, { once: true });
    });
    givenBack.set(gl, lost);
    extension.loseContext();
  }
}

/** Restores a context if it was given back. */
export async function reclaim(gl: Gl): Promise<void> {
  const lost = givenBack.get(gl);
  if (!givenBack.delete(gl)) return;
  (await lost!).restoreContext();
  for (let tries = 0; tries < 500 && gl.isContextLost(); tries++) await pause();
}
