import type { CompareFunction, Filter } from '@biprism/device';
import type { Box, Command } from '../script.js';
import { type Switches, type Usage, frustum, ortho, requireDrawable } from './fixed-function.js';
import { Inexpressible } from './inexpressible.js';
import { readBits, readFloats, readWords } from './numbers.js';
import { parseProbe } from './probes.js';

export interface Setting {
  readonly width: number;
  readonly height: number;
  readonly usage: Usage;
}

export interface ActiveUniform {
  readonly name: string;
  readonly property: string;
  readonly value: string;
}

/** The [test] section, as far as it has been read. */
interface State extends Setting, Switches {
  readonly commands: Command[];
  readonly activeUniforms: ActiveUniform[];
  expectsLinkError: boolean;
  tolerance: number[];
  clear: { color?: number[]; depth?: number };
  unit: number;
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

const yellowMagentaCyanBlack = [
  [1, 1, 0, 1],
  [1, 0, 1, 1],
  [0, 1, 1, 1],
  [0, 0, 0, 1],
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

function draw(state: State, command: Command): void {
  requireDrawable(state, state.usage);
  state.commands.push(command);
}

function rect(state: State, instanced: string, inPixels: string, numbers: string): void {
  const values = readFloats(numbers, instanced ? 5 : 4);
  const [x, y, across, up] = values.slice(-4);
  const { width, height } = state;
  const box: Box = inPixels
    ? [(2 * x) / width - 1, (2 * y) / height - 1, (2 * across) / width, (2 * up) / height]
    : [x, y, across, up];
  draw(state, { kind: 'rect', box, instances: instanced ? values[0] : 1 });
}

function texturedRect(state: State, numbers: string): void {
  const [x, y, width, height, s, t, across, up] = readFloats(numbers, 8);
  draw(state, { kind: 'rect', box: [x, y, width, height], texCoords: [s, t, across, up], instances: 1 });
}

function arrays(state: State, instanced: string, mode: string, numbers: string): void {
  const [first, count, instances = 1] = readFloats(numbers, instanced ? 3 : 2);
  if (/^(POINTS|LINE|TRIANGLE)/.test(mode)) {
    draw(state, { kind: 'arrays', primitive: mode.toLowerCase().replaceAll('_', '-'), first, count, instances });
  } else if (mode === 'QUADS' && !instanced && !state.flatShading && !state.usage.seesPrimitives) {
    // OpenGL leaves it to the driver which diagonal splits a quad.
    for (let start = first; start + 4 <= first + count; start += 4)
      draw(state, { kind: 'arrays', primitive: 'triangle-fan', first: start, count: 4, instances });
  } else throw new Inexpressible(`draw arrays GL_${mode}`);
}

/** The model-view matrix is the identity, so a plane or a light's position is stored as it is given. */
function setState({ commands }: State, name: string, numbers: string): void {
  commands.push({ kind: 'state', values: { [name]: readFloats(numbers, 4) } });
}

function light(state: State, index: string, member: string, numbers: string): void {
  if (state.usage.readsDerivedLight) throw new Inexpressible('state that is derived from a light');
  setState(state, `gl_LightSource[${index}].${member.toLowerCase()}`, numbers);
}

function texels(state: State, unit: string, size: number[], levels: number[][][]): void {
  state.unit = Number(unit);
  const bytes = levels.map((colors) => colors.flat().map((value) => value * 255));
  state.commands.push({ kind: 'texels', unit: state.unit, size, levels: bytes });
}

/** 8 × 8, and each level of one colour. */
function miptree(state: State, unit: string): void {
  const levels = redGreenBlueWhite.map((color, level) => Array<number[]>((8 >> level) ** 2).fill(color));
  texels(state, unit, [8, 8], levels);
  filter(state, 'min', 'nearest', 'nearest');
}

function filter({ commands, unit }: State, which: string, texel: string, mipmap?: string): void {
  const mipmapFilter = (mipmap as Filter | undefined) ?? ('none' as const);
  const filters = which === 'mag' ? { magFilter: texel as Filter } : { minFilter: texel as Filter, mipmapFilter };
  commands.push({ kind: 'filter', unit, filters });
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
  if (mode !== 'luminance' && state.usage.readsDepthMode) throw new Inexpressible(`texparameter depth_mode ${mode}`);
}

const rules: readonly [RegExp, (state: State, ...groups: string[]) => unknown][] = [
  [/^uniform (\S+) (\S+) (.*)/, uniform],
  [/^draw (instanced )?rect (ortho )?([-+.\d].*)/, rect],
  [/^draw rect tex (.*)/, texturedRect],
  [/^draw arrays (instanced )?GL_(\w+) (.*)/, arrays],
  [/^clear color (.*)/, (state, numbers) => (state.clear.color = readFloats(numbers, 4))],
  [/^clear depth (.*)/, (state, numbers) => (state.clear.depth = readFloats(numbers, 1)[0])],
  [/^clear$/, (state) => state.commands.push({ kind: 'clear', ...state.clear })],
  [/^ortho$/, ({ commands, width, height }) => commands.push(ortho([0, width, 0, height]))],
  [/^ortho (.*)/, ({ commands }, numbers) => commands.push(ortho(readFloats(numbers, 4)))],
  [/^frustum (.*)/, ({ commands }, numbers) => commands.push(frustum(readFloats(numbers, 6)))],
  [/^color (.*)/, ({ commands }, numbers) => commands.push({ kind: 'color', color: readFloats(numbers, 4) })],
  [/^light ([0-7]) GL_(AMBIENT|DIFFUSE|SPECULAR|POSITION) float (.*)/, light],
  [/^clip plane ([0-7]) (.*)/, (state, plane, numbers) => setState(state, `gl_ClipPlane[${plane}]`, numbers)],
  [/^shade model (flat|smooth)$/, (state, model) => (state.flatShading = model === 'flat')],
  [/^(en|dis)able GL_VERTEX_PROGRAM_TWO_SIDE$/, (state, prefix) => (state.twoSided = prefix === 'en')],
  [/^tolerance (.*)/, (state, numbers) => (state.tolerance = readFloats(numbers, 4))],
  [/^texture rgbw (\d+ ?\(.*\))$/, (state, numbers) => texture(state, readFloats(numbers, 3), redGreenBlueWhite)],
  [/^texture rgbw 1D (\d+)$/, (state, unit) => texels(state, unit, [4, 1], [redGreenBlueWhite])],
  [
    /^texture rgbw 3D (\d+)$/,
    (state, unit) => texels(state, unit, [2, 2, 2], [[...redGreenBlueWhite, ...yellowMagentaCyanBlack]]),
  ],
  [/^texture miptree (\d+)$/, miptree],
  [/^texparameter \w+ (min|mag) (nearest|linear)(?:_mipmap_(nearest|linear))?$/, filter],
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
  [/^enable GL_CLIP_PLANE(\d)$/, (state, plane) => (state.clipPlanes ??= new Set()).add(Number(plane))],
  [/^disable GL_CLIP_PLANE(\d)$/, (state, plane) => state.clipPlanes?.delete(Number(plane))],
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
    flatShading: false,
    twoSided: false,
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
  return state;
}
