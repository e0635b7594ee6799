import type { CompareFunction } from '@biprism/device';
import type { Box, Command } from '../script.js';
import { Inexpressible } from './inexpressible.js';
import { readBits, readFloats, readWords } from './numbers.js';
import { parseProbe } from './probes.js';

export interface Setting {
  readonly width: number;
  readonly height: number;
  /** A shader calls `shadow2D` or its kin, whose result depends on the texture's depth mode. */
  readonly readsDepthMode: boolean;
}

export interface ActiveUniform {
  readonly name: string;
  readonly property: string;
  readonly value: string;
}

/** The [test] section, as far as it has been read. */
interface State extends Setting {
  readonly commands: Command[];
  readonly activeUniforms: ActiveUniform[];
  expectsLinkError: boolean;
  tolerance: number[];
  clear: { color?: number[]; depth?: number };
  unit: number;
  readonly clipPlanes: Set<string>;
}

const comparisons: Readonly<Record<string, CompareFunction>> = {
  never: 'never',
  less: 'less',
  equal: 'equal',
  lequal: 'less-equal',
  greater: 'greater',
  notequal: 'not-equal',
  gequal: 'greater-equal',
  always: 'always',
};

const redGreenBlueWhite = [
  [1, 0, 0, 1],
  [0, 1, 0, 1],
  [0, 0, 1, 1],
  [1, 1, 1, 1],
];

function uniform(state: State, typeName: string, name: string, values: string): void {
  const match = /^(?:float|int|uint|[iu]?vec([2-4])|mat([2-4])(?:x([2-4]))?)$/.exec(typeName);
  if (!match) throw new Inexpressible(`uniform ${typeName}`);
  const [, size = 1, columns, rows = columns] = match;
  const type = typeName[0] === 'i' ? 'int' : typeName[0] === 'u' ? 'uint' : 'float';
  const count = columns ? Number(columns) * Number(rows) : Number(size);
  // shader_runner lets a line end early, and leaves the remaining components undefined.
  const words = readWords(values + ' 0'.repeat(count), count);
  state.commands.push({ kind: 'uniform', name, type, bits: words.map((word) => readBits(word, type)) });
}

function rect(state: State, instanced: string, inPixels: string, numbers: string): void {
  const values = readFloats(numbers, instanced ? 5 : 4);
  const [x, y, across, up] = values.slice(-4);
  const { width, height } = state;
  const box: Box = inPixels
    ? [(2 * x) / width - 1, (2 * y) / height - 1, (2 * across) / width, (2 * up) / height]
    : [x, y, across, up];
  state.commands.push({ kind: 'rect', box, instances: instanced ? values[0] : 1 });
}

function arrays(state: State, instanced: string, mode: string, numbers: string): void {
  if (!/^(POINTS|LINE|TRIANGLE)/.test(mode)) throw new Inexpressible(`draw arrays GL_${mode}`);
  const [first, count, instances = 1] = readFloats(numbers, instanced ? 3 : 2);
  state.commands.push({ kind: 'arrays', primitive: mode.toLowerCase().replaceAll('_', '-'), first, count, instances });
}

function ortho(state: State, numbers: string): void {
  const [left, right, bottom, top] = numbers ? readFloats(numbers, 4) : [0, state.width, 0, state.height];
  const [x, y] = [2 / (right - left), 2 / (top - bottom)];
  const matrix = [x, 0, 0, 0, 0, y, 0, 0, 0, 0, -1, 0, -1 - left * x, -1 - bottom * y, 0, 1];
  state.commands.push({ kind: 'projection', matrix });
}

function texture(state: State, [unit, width, height = 1]: number[], quarters?: number[][]): void {
  state.unit = unit;
  state.commands.push({ kind: 'texture', unit, width, height, quarters });
}

function checkerboard(state: State, unit: string, numbers: string): void {
  const [width, height, ...colors] = readFloats(numbers, 10);
  const [even, odd] = [colors.slice(0, 4), colors.slice(4)];
  texture(state, [Number(unit), width, height], [even, odd, odd, even]);
}

function depthMode(state: State, mode: string): void {
  if (mode !== 'luminance' && state.readsDepthMode) throw new Inexpressible(`texparameter depth_mode ${mode}`);
}

const rules: readonly [RegExp, (state: State, ...groups: string[]) => unknown][] = [
  [/^uniform (\S+) (\S+) (.*)/, uniform],
  [/^draw (instanced )?rect (ortho )?([-+.\d].*)/, rect],
  [/^draw arrays (instanced )?GL_(\w+) (.*)/, arrays],
  [/^clear color (.*)/, (state, numbers) => (state.clear.color = readFloats(numbers, 4))],
  [/^clear depth (.*)/, (state, numbers) => (state.clear.depth = readFloats(numbers, 1)[0])],
  [/^clear$/, (state) => state.commands.push({ kind: 'clear', ...state.clear })],
  [/^ortho ?(.*)/, ortho],
  [/^tolerance (.*)/, (state, numbers) => (state.tolerance = readFloats(numbers, 4))],
  [/^texture rgbw (\d+ ?\(.*\))$/, (state, numbers) => texture(state, readFloats(numbers, 3), redGreenBlueWhite)],
  [/^texture checkerboard (\d+) 0 (.*)/, checkerboard],
  [/^texture shadow1D (.*)/, (state, numbers) => texture(state, readFloats(numbers, 2))],
  [/^texture shadow(?:2D|Rect) (.*)/, (state, numbers) => texture(state, readFloats(numbers, 3))],
  [
    new RegExp(`^texparameter \\w+ compare_func (${Object.keys(comparisons).join('|')})$`),
    ({ commands, unit }, name) => commands.push({ kind: 'compare', unit, compare: comparisons[name] }),
  ],
  [/^texparameter \w+ depth_mode (\w+)/, depthMode],
  [
    /^(en|dis)able GL_DEPTH_TEST$/,
    (state, prefix) => state.commands.push({ kind: 'depth-test', enabled: prefix === 'en' }),
  ],
  [/^enable GL_CLIP_PLANE(\d)$/, (state, plane) => state.clipPlanes.add(plane)],
  [/^link error/, (state) => (state.expectsLinkError = true)],
  [
    /^active uniform (\S+) GL_UNIFORM_(\w+) (\S+)/,
    (state, name, property, value) => state.activeUniforms.push({ name, property, value }),
  ],
  // Every other test must link, and the device always honours gl_PointSize.
  [/^(?:link success|enable GL_PROGRAM_POINT_SIZE)/, () => {}],
];

export type TestSection = Pick<State, 'commands' | 'activeUniforms' | 'expectsLinkError'>;

/** @param firstLine The number of `lines[0]` in its file. */
export function parseCommands(lines: readonly string[], firstLine: number, setting: Setting): TestSection {
  const state: State = {
    ...setting,
    commands: [],
    activeUniforms: [],
    expectsLinkError: false,
    tolerance: [0.01, 0.01, 0.01, 0.01],
    clear: {},
    unit: 0,
    clipPlanes: new Set(),
  };
  lines.forEach((line, index) => {
    const text = line.replace(/#.*/, '').replace(/\s+/g, ' ').trim();
    if (!text) return;
    for (const [pattern, apply] of rules) {
      const match = pattern.exec(text);
      if (match) return void apply(state, ...match.slice(1));
    }
    const probe = parseProbe(text, { ...state, line: firstLine + index });
    if (!probe) throw new Inexpressible(text.replace(/\d*( [-(\d].*)?$/, ''));
    state.commands.push(probe);
  });
  // The device clips by every distance that a shader writes.
  if (state.clipPlanes.size % 8 !== 0) throw new Inexpressible('enabling only some clip planes');
  return state;
}
