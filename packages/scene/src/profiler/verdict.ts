import { median } from './median.js';

/** Milliseconds for a frame. All but `cpuMs` last until the GPU has finished. */
export interface Timings {
  /** On the main thread. */
  readonly cpuMs: number;
  /** As it is. */
  readonly frameMs: number;
  /** With `pixelFactor` times the pixels. */
  readonly doubledMs: number;
  /** With every draw, but no pixel shaded. */
  readonly unrasterizedMs: number;
}

export interface Workload {
  readonly draws: number;
  readonly triangles: number;
  /** How much the canvas grew: 2, but for rounding and the device's limit. */
  readonly pixelFactor: number;
}

/** What a verdict rests on. The times are medians over the rounds. */
export interface BottleneckEvidence extends Timings, Workload {}

/** What `findBottleneck` answers. */
export interface Bottleneck {
  readonly bound: 'fragment' | 'vertex' | 'cpu';
  /** The share of rounds that give this verdict alone. Well below 1, the machine is noisy or the costs are level. */
  readonly agreement: number;
  readonly evidence: BottleneckEvidence;
  /** The evidence in a few sentences. */
  readonly explanation: string;
  /** What to try, the likeliest first. */
  readonly advice: readonly string[];
}

type Cause = keyof typeof causes;

const causes = {
  pixels: {
    bound: 'fragment',
    reason: 'Shading pixels takes the time.',
    advice: [
      'Lower renderer.pixelRatio, or turn antialias off.',
      'Move work from the fragment shader to the vertex shader or into a texture, and use fewer lights.',
      'Draw fewer blended layers over each other, and avoid discard and gl_FragDepth.',
    ],
  },
  vertices: {
    bound: 'vertex',
    reason: 'Neither the pixels nor the main thread account for the time, which leaves the vertices.',
    advice: [
      'Draw fewer triangles: simplify the meshes, or give them levels of detail.',
      'Index, reorder and quantise the meshes with biprism pack.',
      'Move work that is the same for every vertex from the vertex shader into a uniform.',
    ],
  },
  script: {
    bound: 'cpu',
    reason: 'The GPU waits for the main thread.',
    advice: [
      "Compare the Profiler's cpuMs with the main thread's time: the rest is your own update code.",
      'Move, add and remove fewer nodes in each frame.',
      'Share geometries and materials, so that fewer draws are needed.',
    ],
  },
  draws: {
    bound: 'cpu',
    reason: 'The draws are many and small, so the time goes to the browser and the driver as they pass them on.',
    advice: ['Share geometries and materials, so that fewer draws are needed.', 'Merge small meshes that never move.'],
  },
} as const;

function causeOf(timings: Timings, { draws, triangles, pixelFactor }: Workload): Cause {
  const { cpuMs, frameMs, doubledMs, unrasterizedMs } = timings;
  // Each experiment misleads alone. Render targets of a fixed size do not grow with the canvas, and tiny triangles
  // get cheaper without rasterisation although their pixels cost nothing.
  const saved = frameMs - unrasterizedMs;
  const added = pixelFactor > 1.2 ? (doubledMs - frameMs) / (pixelFactor - 1) : saved;
  if (cpuMs >= 0.75 * frameMs) return 'script';
  if (saved + added >= 0.8 * frameMs) return 'pixels';
  if (cpuMs >= 0.5 * Math.min(frameMs, unrasterizedMs)) return 'script';
  // No experiment parts the driver's time from the vertices'. A draw costs it more than 100 triangles cost a GPU.
  return draws >= 200 && triangles < 100 * draws ? 'draws' : 'vertices';
}

export function judge(rounds: readonly Timings[], workload: Workload): Bottleneck {
  const [cpuMs, frameMs, doubledMs, unrasterizedMs] = (
    ['cpuMs', 'frameMs', 'doubledMs', 'unrasterizedMs'] as const
  ).map((key) => median(rounds.map((round) => round[key])));
  const evidence = { cpuMs, frameMs, doubledMs, unrasterizedMs, ...workload };
  const { bound, reason, advice } = causes[causeOf(evidence, workload)];
  const agreeing = rounds.filter((round) => causes[causeOf(round, workload)].bound === bound);
  const explanation =
    `A frame of ${workload.draws} draws and ${workload.triangles} triangles takes ${frameMs.toFixed(1)} ms, ` +
    `${cpuMs.toFixed(1)} on the main thread. It takes ${doubledMs.toFixed(1)} ms with ` +
    `${workload.pixelFactor.toFixed(1)} times the pixels, and ${unrasterizedMs.toFixed(1)} ms with none. ${reason}`;
  return { bound, agreement: agreeing.length / rounds.length, evidence, explanation, advice };
}
