import type { Box, Probe } from '../script.js';
import { readFloats } from './numbers.js';

export interface ProbeContext {
  readonly line: number;
  readonly width: number;
  readonly height: number;
  readonly tolerance: readonly number[];
}

function pixelProbe({ line, tolerance }: ProbeContext, x: number, y: number, expected: number[]): Probe {
  const ranges = expected.map((value, i) => [(value - tolerance[i]) * 255, (value + tolerance[i]) * 255] as const);
  return { kind: 'probe', line, buffer: 'color', box: [Math.trunc(x), Math.trunc(y), 1, 1], ranges, expected };
}

/** Over an area piglit compares bytes: the colour is rounded down, and the tolerance up. */
function areaProbe({ line, tolerance }: ProbeContext, box: Box, expected: number[]): Probe {
  const ranges = expected.map((value, i) => {
    const byte = Math.trunc(Math.fround(value * 255));
    const slack = Math.ceil(tolerance[i] * 255);
    return [byte - slack, byte + slack] as const;
  });
  return { kind: 'probe', line, buffer: 'color', box, ranges, expected };
}

/** Returns nothing where the line is no probe of colour or depth. */
export function parseProbe(text: string, context: ProbeContext): Probe | undefined {
  const match = /^(relative )?probe (?:warn )?(all |rect )?(rgba?|depth)\b(.*)/.exec(text);
  if (!match) return undefined;
  const [, relative, area, channels, rest] = match;
  const { line, width, height, tolerance } = context;
  if (channels === 'depth') {
    if (relative || area) return undefined;
    const [x, y, depth] = readFloats(rest, 3);
    const ranges = [[depth - tolerance[0], depth + tolerance[0]] as const];
    return { kind: 'probe', line, buffer: 'depth', box: [x, y, 1, 1], ranges, expected: [depth] };
  }
  if (area === 'all ') return areaProbe(context, [0, 0, width, height], readFloats(rest, channels.length));

  const place = (value: number, size: number): number => (relative ? Math.trunc(Math.fround(value * size)) : value);
  if (area) {
    const [x, y, across, up, ...color] = readFloats(rest, 4 + channels.length);
    return areaProbe(context, [place(x, width), place(y, height), place(across, width), place(up, height)], color);
  }
  const [x, y, ...color] = readFloats(rest, 2 + channels.length);
  if (!relative) return pixelProbe(context, x, y, color);
  return pixelProbe(context, Math.min(place(x, width), width - 1), Math.min(place(y, height), height - 1), color);
}
