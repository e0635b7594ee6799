import { Floats, Integers } from '../../io/growing.js';
import { quote } from '../../io/mesh-error.js';
import type { Scanner } from '../../io/scanner.js';
import { withoutComment } from './comments.js';
import { Polypaint } from './polypaint.js';

export type ElementKind = 'face' | 'line' | 'point';

/** Consecutive elements of one kind in one state. */
export interface Run {
  readonly kind: ElementKind;
  readonly object: string;
  readonly group: string;
  readonly material: string | undefined;
  /** 0 is off. */
  readonly smoothing: number;
  readonly firstElement: number;
  readonly firstCorner: number;
  elements: number;
}

/** Statements of the format that draw nothing. */
const ignored = new Set(
  'vp mg lod bevel c_interp d_interp maplib usemap shadow_obj trace_obj ctech stech'
    .concat(' cstype deg bmat step parm trim hole scrv sp end con')
    .split(' '),
);

const indexKinds = ['vertex', 'texture coordinate', 'normal'];

const SPACE = 32;
const MINUS = 45;
const SLASH = 47;
const ZERO = 48;

/** Collects an OBJ file's statements into flat arrays. Indices start at 0 here, and −1 is "none". */
export class ObjParser {
  readonly positions = new Floats();
  /** Four for each position, up to the last that has a colour. NaN where it has none. */
  readonly colors = new Floats();
  readonly uvs = new Floats();
  readonly normals = new Floats();
  readonly cornerPositions = new Integers();
  /** These two stop at the last corner that has one. */
  readonly cornerUvs = new Integers();
  readonly cornerNormals = new Integers();
  /** How many corners each element has. */
  readonly sizes = new Integers();
  readonly runs: Run[] = [];
  /** Each with the byte at which it is first named. */
  readonly libraries = new Map<string, number>();
  readonly materials = new Map<string, number>();
  readonly skipped = new Map<string, number>();
  /** What was read in spite of a fault, with the byte at which it first came. */
  readonly faults = new Map<string, { readonly at: number; count: number }>();
  readonly polypaint = new Polypaint();
  hasAlpha = false;

  readonly #scanner: Scanner;
  /** Faces may come before their vertices, so only a second pass knows their number, to find the line at fault. */
  readonly #vertexTotal: number | undefined;
  readonly #highest = new Float64Array(3);
  readonly #highestAt = new Float64Array(3);
  #state = { object: '', group: '', material: undefined as string | undefined, smoothing: 0 };
  #run: Run | undefined;
  /** How many elements came before the last `g`. */
  #groupFrom = 0;

  constructor(scanner: Scanner, vertexTotal?: number) {
    this.#scanner = scanner;
    this.#vertexTotal = vertexTotal;
  }

  /** Reads whole statements until it has passed the byte `stop`. */
  parseTo(stop: number): void {
    const scanner = this.#scanner;
    const { bytes } = scanner;
    while (scanner.at < stop && scanner.nextWord()) {
      const letter = bytes[scanner.at];
      const second = bytes[scanner.at + 1] | 0;
      if (letter === 0x76 && second <= SPACE) this.#position(1);
      else if (letter === 0x66 && second <= SPACE) this.#element('face', 1);
      else if (scanner.take('vt')) this.#uv();
      else if (scanner.take('vn')) this.#normal();
      else if (letter !== 0x23) this.#statement();
      else if (second === 0x4d) this.#comment();
      scanner.skipLine();
    }
  }

  /** Call at the end. A vertex that the file does not have is an error, and a uv or a normal is done without. */
  checkIndices(): void {
    const totals = [this.positions.length / 3, this.uvs.length / 2, this.normals.length / 3];
    if (this.#highest[0] > totals[0]) {
      this.#scanner.at = 0;
      new ObjParser(this.#scanner, totals[0]).parseTo(Infinity);
    }
    [this.cornerUvs, this.cornerNormals].forEach((corners, index) => {
      const [kind, total] = [index + 1, totals[index + 1]];
      if (this.#highest[kind] <= total) return;
      const cause = `${indexKinds[kind]} ${this.#highest[kind]}, of ${total}, is not there`;
      this.#fault(`${cause}. Corners that name a missing one are read without.`, this.#highestAt[kind]);
      for (let at = 0; at < corners.length; at++) if (corners.data[at] >= total) corners.data[at] = -1;
      if (total === 0) corners.length = 0;
    });
  }

  #position(skip: number): void {
    const scanner = this.#scanner;
    scanner.at += skip;
    for (let axis = 0; axis < 3; axis++) this.positions.push(scanner.finite('a coordinate'));
    if (!scanner.more()) return;
    // One more number is a weight, which only curves use. Three or four are a colour.
    const red = scanner.finite('a weight or a colour');
    if (!scanner.more()) return;
    const { colors } = this;
    colors.padTo((this.positions.length / 3 - 1) * 4, NaN);
    colors.push(red);
    colors.push(scanner.finite('a colour'));
    colors.push(scanner.finite('a colour'));
    this.hasAlpha ||= scanner.more();
    colors.push(scanner.more() ? scanner.finite('an opacity') : NaN);
  }

  #uv(): void {
    const scanner = this.#scanner;
    const u = scanner.number('a texture coordinate');
    const v = scanner.more() ? scanner.number('a texture coordinate') : 0;
    // Exporters write NaN for vertices that were never unwrapped.
    this.uvs.push(Math.abs(u) < 1e38 ? u : 0);
    this.uvs.push(Math.abs(v) < 1e38 ? v : 0);
  }

  #normal(): void {
    for (let axis = 0; axis < 3; axis++) this.normals.push(this.#scanner.number('a component of a normal'));
  }

  #element(kind: ElementKind, skip: number): void {
    const scanner = this.#scanner;
    const { bytes } = scanner;
    const { cornerPositions, cornerUvs, cornerNormals } = this;
    const firstCorner = cornerPositions.length;
    scanner.at += skip;
    while (scanner.more()) {
      const start = scanner.at;
      const corner = cornerPositions.length;
      cornerPositions.push(this.#index(0, start));
      if (bytes[scanner.at] === SLASH) {
        if (bytes[++scanner.at] > SPACE && bytes[scanner.at] !== SLASH) {
          cornerUvs.padTo(corner, -1);
          cornerUvs.push(this.#index(1, start));
        }
        if (bytes[scanner.at] === SLASH && bytes[++scanner.at] > SPACE) {
          cornerNormals.padTo(corner, -1);
          cornerNormals.push(this.#index(2, start));
        }
      }
      const end = scanner.at;
      if (bytes[end] > SPACE && scanner.more() && scanner.at === end) this.#badCorner(start);
    }
    const size = cornerPositions.length - firstCorner;
    if (size < (kind === 'face' ? 3 : kind === 'line' ? 2 : 1)) {
      for (const list of [cornerPositions, cornerUvs, cornerNormals]) {
        while (list.length > firstCorner || list.data[list.length - 1] < 0) list.length--;
      }
      return this.#fault(
        `a ${kind} with ${size} ${size === 1 ? 'vertex' : 'vertices'} draws nothing, and is left out.`,
      );
    }
    if (this.#run?.kind !== kind) {
      this.#run = { kind, ...this.#state, firstElement: this.sizes.length, firstCorner, elements: 0 };
      this.runs.push(this.#run);
    }
    this.#run.elements++;
    this.sizes.push(size);
  }

  /** `kind` is 0 for a position, 1 for a uv and 2 for a normal. */
  #index(kind: number, cornerStart: number): number {
    const scanner = this.#scanner;
    const { bytes } = scanner;
    let { at } = scanner;
    const backwards = bytes[at] === MINUS;
    const first = backwards ? ++at : at;
    let value = 0;
    for (let byte = bytes[at] | 0; (byte - ZERO) >>> 0 < 10; byte = bytes[++at] | 0) value = value * 10 + (byte - ZERO);
    if (at === first) this.#badCorner(cornerStart);
    scanner.at = at;
    if (backwards || value === 0 || this.#vertexTotal !== undefined)
      return this.#unusualIndex(kind, backwards ? -value : value);
    if (value > this.#highest[kind]) {
      this.#highest[kind] = value;
      this.#highestAt[kind] = at;
    }
    return value > 0x7fffffff ? 0x7fffffff : value - 1;
  }

  #unusualIndex(kind: number, value: number): number {
    const what = indexKinds[kind];
    const scanner = this.#scanner;
    // Some exporters write 0 for "no uv" or "no normal".
    if (value === 0) return kind > 0 ? -1 : scanner.fail('vertex 0 is not there: OBJ counts from 1.');
    if (value > 0) {
      const total = kind === 0 ? (this.#vertexTotal ?? value) : value;
      return value <= total ? value - 1 : scanner.fail(`${what} ${value}, of ${total}, is not there. Export it again.`);
    }
    const read = kind === 0 ? this.positions.length / 3 : kind === 1 ? this.uvs.length / 2 : this.normals.length / 3;
    if (read + value >= 0) return read + value;
    if (kind === 0) scanner.fail(`${what} ${value}, of ${read} so far, is not there.`);
    this.#fault(`a corner counts back past the first ${what}, and is read without one.`);
    return -1;
  }

  #fault(reason: string, at = this.#scanner.at): void {
    const known = this.faults.get(reason);
    if (known) known.count++;
    else this.faults.set(reason, { at, count: 1 });
  }

  #comment(): void {
    const scanner = this.#scanner;
    scanner.at++;
    if (
      !scanner.take('mrgb') ||
      this.polypaint.add(scanner.rest(2 ** 28).replace(/\s|#.*/g, ''), this.positions.length / 3)
    )
      return;
    this.#fault('#MRGB needs eight hex digits for each vertex. The line is ignored.');
  }

  #badCorner(start: number): never {
    this.#scanner.at = start;
    return this.#scanner.expected('indices such as 1, 1/2, 1//3 or 1/2/3');
  }

  #statement(): void {
    const scanner = this.#scanner;
    const start = scanner.at;
    const word = scanner.word();
    const keyword = word.toLowerCase();
    const remember = (names: Map<string, number>, name: string): void => {
      if (!names.has(name)) names.set(name, start);
    };
    if (keyword === 'v') return this.#position(0);
    if (keyword === 'f' || keyword === 'fo') return this.#element('face', 0);
    if (keyword === 'l') return this.#element('line', 0);
    if (keyword === 'p') return this.#element('point', 0);
    // To skip one of these would shift every later index, or lose a face.
    if (/^(v[tn]?|f)?[-+.\d\xa0]/.test(keyword)) {
      scanner.fail(`${quote(word)} is no statement. Start the line with a keyword such as v or f, then a plain space.`);
    }
    const state = this.#state;
    const rest = scanner.rest();
    const name = withoutComment(rest);
    if (keyword === 'g') this.#groupFrom = this.sizes.length;
    // A group that has nothing yet was meant for this object.
    if (keyword === 'o') Object.assign(state, { object: name }, this.#groupFrom < this.sizes.length && { group: '' });
    else if (keyword === 'g') state.group = name;
    else if (keyword === 's') state.smoothing = /^on\b/i.test(rest) ? 1 : parseInt(rest) | 0;
    else if (keyword === 'usemtl') state.material = name === '' || name === '(null)' ? undefined : rest;
    else if (keyword === 'mtllib') remember(this.libraries, rest);
    else if (!ignored.has(keyword) && this.skipped.size < 5) remember(this.skipped, word);
    if (keyword === 'usemtl' && state.material) remember(this.materials, state.material);
    this.#run = undefined;
  }
}
