// Parsers for the values of options. Each says what it expects; Commander adds the option and the value.
import { InvalidArgumentError } from 'commander';
import type { Stage } from '@biprism/shader';

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

// What every WebGPU device allows for a texture.
const largestSide = 8192;
const emitKinds = ['wgsl', 'glsl', 'spirv', 'json'] as const;
export type EmitKind = (typeof emitKinds)[number];

function expected(what: string): never {
  throw new InvalidArgumentError(`Expected ${what}.`);
}

export const appended = (value: string, previous: string[] = []): string[] => [...previous, value];

export function parseDefine(text: string, previous: Record<string, string> = {}): Record<string, string> {
  const [, name, value = '1'] = /^([A-Za-z_]\w*)(?:=(.*))?$/.exec(text) ?? expected('NAME or NAME=value, on one line');
  return { ...previous, [name]: value };
}

export function parseStage(text: string): Stage {
  const stages: Stage[] = ['vertex', 'fragment', 'geometry', 'compute'];
  const name = text.toLowerCase();
  return (
    stages.find((stage) => name === stage || name === stage.slice(0, 4)) ?? expected(`one of ${stages.join(', ')}`)
  );
}

export function parseCount(text: string): number {
  return /^\d+$/.test(text) ? Number(text) : expected('a whole number, 0 or more');
}

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  return index >= 1 && index <= count ? { index, count } : expected('i/n with i from 1 to n, such as 2/4');
}

export function parseEmit(text: string, previous: EmitKind[] = []): EmitKind[] {
  const kinds = text
    .split(',')
    .map((name) => emitKinds.find((kind) => kind === name.trim()) ?? expected(`any of ${emitKinds.join(',')}`));
  return [...new Set([...previous, ...kinds])];
}

export function parseSize(text: string): Size {
  const [width, height] = /^(\d+)[x×](\d+)$/i.exec(text)?.slice(1).map(Number) ?? [0, 0];
  const valid = Math.min(width, height) >= 1 && Math.max(width, height) <= largestSide;
  return valid ? { width, height } : expected(`WxH with each side from 1 to ${largestSide}, such as 640x480`);
}

export function parseSeconds(text: string): number {
  return text.trim() && Number.isFinite(Number(text)) ? Number(text) : expected('a number of seconds');
}

export type Triple = readonly [number, number, number];

function tripleOf(text: string): Triple | undefined {
  const numbers = text.split(',').map((part) => (part.trim() ? Number(part) : NaN));
  // The GPU takes them as 32-bit floats.
  const valid = numbers.length === 3 && numbers.map(Math.fround).every(Number.isFinite);
  return valid ? [numbers[0], numbers[1], numbers[2]] : undefined;
}

export const parsePoint = (text: string): Triple => tripleOf(text) ?? expected('three numbers, such as 2,1,-3');

export function parseDirection(text: string): Triple {
  const [x, y, z] = parsePoint(text);
  const length = Math.hypot(x, y, z) || expected('a direction, which 0,0,0 is not');
  return [x / length, y / length, z / length];
}

export function parseColor(text: string): Triple {
  const color = tripleOf(text);
  return color?.every((part) => part >= 0 && part <= 1)
    ? color
    : expected('three numbers from 0 to 1, such as 1,0.5,0');
}

export function parseFieldOfView(text: string): number {
  return Number(text) > 0 && Number(text) < 180 ? Number(text) : expected('degrees above 0 and below 180');
}

export function parsePercent(text: string): number {
  const percent = /^(\d+\.?\d*|\.\d+)%?$/.test(text) ? parseFloat(text) : Infinity;
  return percent <= 100 ? percent : expected('a percentage from 0 to 100');
}

export function parseLevel(text: string): number {
  return /^\d+$/.test(text) && Number(text) <= 255 ? Number(text) : expected('a whole number from 0 to 255');
}

export function parseBits(text: string): number {
  return /^\d+$/.test(text) && Number(text) >= 4 && Number(text) <= 16 ? Number(text) : expected('4 to 16');
}

export function parseTextureSize(text: string): number {
  return /^\d+$/.test(text) && Number(text) >= 4 ? Number(text) : expected('a number of pixels, 4 or more');
}
