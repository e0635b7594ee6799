import { median } from './median.js';
import type { FrameProfile, PassProfile, Profiler } from './profiler.js';

/** What a `ProfilerOverlay` takes. */
export interface ProfilerOverlayOptions {
  /** A positioned element, in whose top left corner it lies. Default: the window's corner. */
  readonly parent?: HTMLElement;
}

const width = 240;
const height = 56;
const colors = { cpuMs: '#ffb454', gpuMs: '#59c2ff' };
const measures = ['cpuMs', 'gpuMs'] as const;
const budget = 1000 / 60;

/**
 * Shows a profiler's numbers, and a graph of its frames. It redraws four times a second, and lets clicks through.
 *
 * @example
 * const overlay = new ProfilerOverlay(new Profiler(renderer));
 * overlay.dispose();
 */
export class ProfilerOverlay {
  readonly element = document.createElement('div');
  readonly #graph = document.createElement('canvas');
  readonly #text = document.createElement('div');
  readonly #profiler: Profiler;
  readonly #timer = setInterval(() => this.update(), 250);

  constructor(profiler: Profiler, { parent }: ProfilerOverlayOptions = {}) {
    this.#profiler = profiler;
    this.element.style.cssText =
      `position:${parent ? 'absolute' : 'fixed'};top:8px;left:8px;z-index:1000;padding:8px;border-radius:6px;` +
      'background:#10141ce6;color:#e6e9ef;font:12px/1.4 ui-monospace,monospace;white-space:pre;text-align:left;' +
      'pointer-events:none';
    this.#graph.style.cssText = `display:block;width:${width}px;height:${height}px;margin:0 0 6px`;
    this.#graph.role = 'img';
    this.#graph.ariaLabel = 'CPU and GPU milliseconds of recent frames';
    this.element.append(this.#graph, this.#text);
    (parent ?? document.body).append(this.element);
    this.update();
  }

  /** Redraws now. */
  update(): void {
    const { frames } = this.#profiler;
    this.#text.textContent = frames.length > 0 ? describe(frames.slice(-30)) : 'No frame yet';
    this.#plot(frames);
  }

  /** Takes it off the page. The profiler goes on. */
  dispose(): void {
    clearInterval(this.#timer);
    this.element.remove();
  }

  #plot(frames: readonly FrameProfile[]): void {
    this.#graph.width = width * devicePixelRatio;
    this.#graph.height = height * devicePixelRatio;
    const pen = this.#graph.getContext('2d')!;
    pen.scale(devicePixelRatio, devicePixelRatio);
    // A rare spike, such as the first frame's, runs off the top rather than flatten the rest.
    const times = frames.map(({ cpuMs, gpuMs = 0 }) => Math.max(cpuMs, gpuMs)).sort((a, b) => a - b);
    const top = 2 ** Math.ceil(Math.log2(Math.max(1, 1.25 * (times[Math.floor(0.9 * (times.length - 1))] ?? 0))));
    const y = (ms: number): number => height - 1 - Math.min(ms / top, 1) * (height - 16);

    pen.font = '10px ui-monospace,monospace';
    pen.fillStyle = '#ffffff14';
    pen.fillRect(0, y(top), width, height);
    pen.fillStyle = '#a8b0bf';
    pen.fillText(`0 to ${top} ms`, 0, 10);
    if (budget < top) for (let x = 0; x < width; x += 6) pen.fillRect(x, y(budget), 3, 1);
    measures.forEach((measure, index) => {
      pen.strokeStyle = pen.fillStyle = colors[measure];
      pen.fillText(measure.slice(0, 3).toUpperCase(), width - 48 + 28 * index, 10);
      pen.beginPath();
      frames.forEach(({ [measure]: ms }, at) => {
        if (ms !== undefined) pen.lineTo(width * (1 - (frames.length - 1 - at) / this.#profiler.history), y(ms));
      });
      pen.stroke();
    });
  }
}

/** Times are medians, so that they can be read. Counts are the last frame's. */
function describe(frames: readonly FrameProfile[]): string {
  const last = frames.at(-1)!;
  const row = (name: string, ...cells: string[]): string =>
    name.slice(0, 15).padEnd(15) + cells.map((cell) => cell.padStart(18 / cells.length)).join('');
  const times = (name: string, samples: readonly (PassProfile | FrameProfile | undefined)[]): string => {
    const medians = measures.map((measure) => median(samples.flatMap((sample) => sample?.[measure] ?? [])));
    return row(name, ...medians.map((ms) => (ms >= 0 ? ms.toFixed(2) : '–')));
  };
  const count = (value: number): string => value.toLocaleString('en');
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(2)} MB`;
  const rate = (1000 * (frames.length - 1)) / (last.start - frames[0].start);
  return [
    row(rate > 0 ? `${rate.toFixed(0)} fps` : '', 'CPU ms', 'GPU ms'),
    times('frame', frames),
    ...last.passes.map(({ name }, index) =>
      times(
        ` ${name}`,
        frames.map(({ passes }) => (passes[index]?.name === name ? passes[index] : undefined)),
      ),
    ),
    row('draws', count(last.draws)),
    row('triangles', count(last.triangles)),
    row('state changes', count(last.stateChanges)),
    row('meshes drawn', count(last.meshes - last.culled)),
    row('meshes culled', count(last.culled)),
    row('buffers', megabytes(last.bufferBytes)),
    row('textures', megabytes(last.textureBytes)),
  ].join('\n');
}
