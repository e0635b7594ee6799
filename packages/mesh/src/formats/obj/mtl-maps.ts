// MTL's texture statements. Two of them need a look into the image: `bump`, which exporters also use for normal maps,
// and `map_d`, whose opacity glTF keeps in the colour map.
import { checkImageSize } from '../../images/image-size.js';
import type { Pixels } from '../../images/pixels.js';
import { reasonOf } from '../../io/mesh-error.js';
import type { Reading } from '../../io/reading.js';
import type { ModelTexture } from '../../model.js';
import { flippedTexture } from '../../model/create.js';
import { pathWithoutComment } from './comments.js';

export interface Statement {
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

export interface MtlMap {
  readonly texture: ModelTexture;
  /** That of `-imfchan`. */
  readonly channel: string | undefined;
  readonly statement: Statement;
}

/** How many words may follow each option. */
const mapOptions = new Map(
  Object.entries({ o: 3, s: 3, t: 3, mm: 2 }).concat(
    'blendu blendv bm boost cc clamp imfchan texres type colorspace'.split(' ').map((name) => [name, 1]),
  ),
);

export function toNumber(word: string): number {
  return word === '' ? NaN : Number(word.replace(/,(?=\d)/, '.'));
}

/** Options may stand before and after the file's name, which may hold spaces. */
function splitMap(text: string): { path: string; options: Map<string, string[]> } {
  const words = pathWithoutComment(text).match(/"[^"]*"\s*|\S+\s*/g) ?? [];
  const options = new Map<string, string[]>();
  let path = '';
  for (let at = 0; at < words.length; at++) {
    const name = /^-(\w+)\s/.exec(words[at])?.[1].toLowerCase() ?? '';
    const most = path === '' || /\.\w+"?\s*$/.test(path) ? mapOptions.get(name) : undefined;
    if (!most) path += words[at];
    else {
      const values = [words[++at]?.trim() ?? ''];
      while (values.length < most && Number.isFinite(toNumber(words[at + 1]?.trim() ?? '')))
        values.push(words[++at].trim());
      options.set(name, values);
    }
  }
  return { path: path.trim().replace(/^"(.*)"$/, '$1'), options };
}

export class MapReader {
  readonly #reading: Reading;
  /** Many materials share their images, and each is looked into once. */
  readonly #isHeight = new Map<number, boolean>();
  readonly #merged = new Map<string, number>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  async read(statement: Statement): Promise<MtlMap | undefined> {
    const { text, file } = statement;
    const { path, options } = splitMap(text);
    const image = await this.#reading.image(path, file.replace(/[^/]*$/, ''), statement, file);
    if (image === undefined) return undefined;
    const pair = (name: string, fallback: number): number[] =>
      [0, 1].map((at) => toNumber(options.get(name)?.[at] ?? '')).map((n) => (Number.isFinite(n) ? n : fallback));
    if (options.get('mm')?.some((word, at) => toNumber(word) !== at) || pair('t', 0).some(Boolean)) {
      this.warn('the options -mm and -t of a map are ignored.', statement);
    }
    const texture: ModelTexture = {
      ...flippedTexture(image, pair('o', 0), pair('s', 1)),
      ...(options.get('clamp')?.[0].toLowerCase() === 'on' && { wrap: ['clamp', 'clamp'] }),
      ...(options.has('bm') && { strength: pair('bm', 1)[0] }),
    };
    return { texture, channel: options.get('imfchan')?.[0].toLowerCase(), statement };
  }

  warn(reason: string, statement: Statement): void {
    this.#reading.warn(reason, statement, statement.file);
  }

  /** The texture of a `bump` statement, if it holds normals. */
  async normalsOf({ texture, statement }: MtlMap): Promise<ModelTexture | undefined> {
    const { image } = texture;
    const { name } = this.#reading.images[image];
    try {
      if (!this.#isHeight.has(image)) this.#isHeight.set(image, !holdsNormals(await this.#pixels(image)));
    } catch (error) {
      const normals = /normal|nrm|(^|[\W_])(n|nm|nor|norm|ddn)[\W_]/i.test(name);
      const guess = normals ? 'taken for a normal map' : 'taken for a height map, and left out';
      const cause = `the bump map "${name}" could not be looked into (${reasonOf(error)})`;
      this.warn(`${cause}. By its name it is ${guess}. Name a normal map with "norm".`, statement);
      return normals ? texture : undefined;
    }
    if (!this.#isHeight.get(image)) return texture;
    const advice = 'Convert it to a normal map, and name that with "norm".';
    this.warn(`the bump map "${name}" holds heights, not normals, and is left out. ${advice}`, statement);
    return undefined;
  }

  /** The colour map with the opacity of a `map_d` in its alpha channel. */
  async withOpacity(color: ModelTexture | undefined, map: MtlMap): Promise<ModelTexture | undefined> {
    const { texture: mask, channel, statement } = map;
    const { images } = this.#reading;
    if (color?.image === mask.image && (channel ?? 'm') === 'm') return color;
    if (color && JSON.stringify(color.transform) !== JSON.stringify(mask.transform)) {
      this.warn('map_d takes the -o and -s of map_Kd, and its own are ignored.', statement);
    }
    const key = `${color?.image} ${mask.image} ${channel}`;
    const names = [color, mask].flatMap((texture) => (texture ? images[texture.image].name : []));
    try {
      if (!this.#merged.has(key)) {
        const pixels = mergeOpacity(
          color && (await this.#pixels(color.image)),
          await this.#pixels(mask.image),
          channel,
        );
        const data = await (await import('../../io/png.js')).encodePng(pixels);
        const name = `${names.map((each) => each.replace(/\.\w+$/, '')).join('+')}-alpha.png`;
        this.#merged.set(key, images.push({ name, mimeType: 'image/png', data }) - 1);
      }
    } catch (error) {
      this.warn(
        `map_d is left out, as "${names.join('" or "')}" could not be decoded (${reasonOf(error)}).`,
        statement,
      );
      return color;
    }
    return { ...(color ?? mask), image: this.#merged.get(key) as number };
  }

  async #pixels(image: number): Promise<Pixels> {
    const { readPixels } = await import('../../io/read-pixels.js');
    return readPixels(this.#reading.images[image], this.#reading.options);
  }
}

/** Normals are vectors of about unit length that point out of the surface, and none is grey. */
function holdsNormals({ data }: Pixels): boolean {
  let [normals, others] = [0, 0];
  const stride = 4 * (2 * Math.floor(data.length / 2 ** 19) + 1);
  for (let at = 0; at < data.length; at += stride) {
    const [x, y, z] = [data[at] / 127.5 - 1, data[at + 1] / 127.5 - 1, data[at + 2] / 127.5 - 1];
    // Bakers leave black, white or clear what no face covers.
    if (data[at + 3] === 0 || Math.abs(x + y + z) > 2.9) continue;
    const grey = Math.max(x, y, z) - Math.min(x, y, z) < 0.15;
    if (!grey && z > 0 && Math.abs(Math.hypot(x, y, z) - 1) < 0.3) normals++;
    else others++;
  }
  return normals > others;
}

/** At the larger of the two sizes. A mask with an alpha channel means that, and any other its brightness. */
function mergeOpacity(color: Pixels | undefined, mask: Pixels, channel: string | undefined): Pixels {
  const [width, height] = (['width', 'height'] as const).map((side) => Math.max(color?.[side] ?? 1, mask[side]));
  checkImageSize(width, height);
  const hasAlpha = mask.data.some((value, at) => at % 4 === 3 && value < 255);
  const chosen =
    channel === 'l' ? -1 : /^[rgb]$/.test(channel ?? '') ? 'rgb'.indexOf(channel ?? '') : hasAlpha ? 3 : -1;
  const place = (pixels: Pixels, x: number, y: number): number =>
    4 *
    (Math.floor(((y + 0.5) * pixels.height) / height) * pixels.width + Math.floor(((x + 0.5) * pixels.width) / width));
  const data = new Uint8Array(4 * width * height).fill(255);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++, to += 4) {
      for (let at = 0, from = color ? place(color, x, y) : 0; color && at < 3; at++)
        data[to + at] = color.data[from + at];
      const from = place(mask, x, y);
      const sum = mask.data[from] + mask.data[from + 1] + mask.data[from + 2];
      data[to + 3] = chosen < 0 ? Math.round(sum / 3) : mask.data[from + chosen];
    }
  }
  return { width, height, data };
}
