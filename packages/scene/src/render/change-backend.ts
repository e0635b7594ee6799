// A canvas keeps the first kind of context that it gave, so another backend needs another canvas.
import { DeviceError, type BackendName, type Canvas, type Device } from '@biprism/device';
import { fail } from '@biprism/device/backend';
import type { Connection } from './connection.js';
import { StandIn } from './stand-in.js';

/** Once for each, as every new WebGL context may cost another its own, and two renderers could go on for ever. */
const fellBack = /* @__PURE__ */ new WeakSet<Connection>();

/** Moves to a backend. Until the new device is open nothing changes, so a failure leaves the old one drawing. */
export async function changeBackend(connection: Connection, wanted: BackendName | 'auto'): Promise<void> {
  await move(connection, wanted);
  fellBack.delete(connection);
}

/** For a device that has not come back. */
export async function fallBack(connection: Connection): Promise<void> {
  const { canvas } = connection.runner.device;
  const { signal } = connection.closing;
  let cause: unknown;
  try {
    if (!fellBack.has(connection)) {
      await move(connection, 'webgl2');
      fellBack.add(connection);
      return;
    }
  } catch (error) {
    cause = error;
  }
  const retry = (): void => {
    connection.strikes = 0;
    connection.recover();
  };
  canvas.addEventListener('webglcontextrestored', retry, { once: true, signal });
  const fix = cause instanceof Error ? cause.message : "Reload the page, or try again with setBackend('auto').";
  throw Object.assign(new DeviceError('device/lost', `Renderer: the GPU was lost and has not come back. ${fix}`), {
    cause,
  });
}

async function move(connection: Connection, wanted: BackendName | 'auto'): Promise<void> {
  const { renderer, canvas } = connection;
  renderer.checkOpen();
  if (wanted === renderer.backend && !connection.lost) return;
  // A trial on no canvas comes first, so that the page is not asked for one in vain.
  const trial = await connection.open(undefined, wanted);
  trial.dispose();
  renderer.checkOpen();
  const { backend } = trial;
  if (backend === renderer.backend && !connection.lost) return;

  const device = await connection.open(canvas, backend).catch(async () => {
    renderer.checkOpen();
    return connection.open(await anotherCanvas(connection), backend);
  });
  if (connection.closing.signal.aborted) device.dispose();
  renderer.checkOpen();
  // The old picture would show through a transparent one.
  if (!connection.lost) wipe(renderer.device);
  connection.release();
  connection.standIn?.dispose();
  connection.standIn = undefined;
  if (device.canvas !== canvas && connection.replaceCanvas) connection.canvas = device.canvas;
  else if (device.canvas !== canvas) {
    connection.standIn = new StandIn(canvas as HTMLCanvasElement, device.canvas as HTMLCanvasElement);
  }
  connection.strikes = 0;
  connection.adopt(device);
}

function wipe(device: Device): void {
  // A canvas that is too large for the device has no picture.
  if (Math.max(device.canvas.width, device.canvas.height) > device.limits.maxTextureSize) return;
  device.render({ clear: { color: [0, 0, 0, 0] } });
}

async function anotherCanvas({ canvas, replaceCanvas }: Connection): Promise<Canvas> {
  if (replaceCanvas) {
    const next = await replaceCanvas();
    if (typeof next?.getContext !== 'function') {
      fail('backend/canvas', 'Renderer', `replaceCanvas must give a new canvas, but gave ${next}.`);
    }
    // On a page, an element's pixel count may be its layout too, and that is the page's to set.
    return 'style' in next ? next : Object.assign(next, { width: canvas.width, height: canvas.height });
  }
  if ('style' in canvas) return canvas.ownerDocument.createElement('canvas');
  const fix = 'Give createRenderer a replaceCanvas function that supplies one.';
  return fail(
    'backend/canvas',
    'Renderer',
    `an OffscreenCanvas keeps its first context, so this needs a new one. ${fix}`,
  );
}
