// Gives each image a function to load and one to store, which keep to its bounds. The device supplies the sizes.
// An image that is also stored to is loaded from a copy made before the dispatch, unless WebGPU can do both in place.
import { Helpers } from '../lower/helpers.js';
import { quote } from '../parse/quote.js';
import type { Report } from '../source/report.js';
import { builtin, call, definition, parameterOf, run, use, variableOf } from '../tree/build.js';
import { isImageFunction } from '../tree/builtin-functions.js';
import { arrayOf, numeric, voidType, type SamplerType } from '../tree/data-types.js';
import { wordFormatOf } from '../tree/image-formats.js';
import type { Expression, Shader, StatementOf, Variable } from '../tree/tree.js';
import { rewriteAll, rootVariable } from '../tree/walk.js';
import type { Images } from './image-uses.js';
import { deviceUniform } from './words.js';

/** An invocation's last store to an image. */
export interface LastStore {
  readonly done: Variable;
  readonly place: Variable;
  readonly texel: Variable;
}

/** The images that a kernel for WebGPU alone reaches in place. It warns where a copy may be seen to be one. */
export function chooseInPlace({ uses, isOwn }: Images, report: Report): Set<string> {
  const inPlace = new Set<string>();
  for (const [{ name }, { type, loads, stores, reloads }] of uses) {
    const stale = [...reloads].find((load) => ![load, ...stores].every(isOwn));
    if (type.image!.format === wordFormatOf(type)) {
      if (loads.size > 0 && stores.size > 0) inPlace.add(name);
    } else if (stale) {
      const message = `this load sees '${name}' as it was before the dispatch, apart from the invocation's last store`;
      report.warn('compute/image-copy', message, stale.at, [
        `WebGPU can load what was stored only from ${wordFormatOf(type)}`,
      ]);
    }
  }
  return inPlace;
}

/** What a load gives of a value that was stored. */
function asStored(value: Variable, { image }: SamplerType): Expression {
  const glsl = quote(value.at).expression;
  const format = image!.format!;
  if (format === 'rgba8') return glsl`round(clamp(${value}, 0.0, 1.0) * 255.0) / 255.0`;
  if (format === 'rgba16f')
    return glsl`vec4(unpackHalf2x16(packHalf2x16(${value}.xy)), unpackHalf2x16(packHalf2x16(${value}.zw)))`;
  if (format.startsWith('rgba')) return use(value);
  return glsl`${value.type}(${value}.${format.startsWith('rg') ? 'xy' : 'x, 0'}, 0, 1)`;
}

export class ImageCalls {
  /** The number of work groups, then the size of each image at its place among the samplers. */
  readonly sizes: Variable;
  readonly lastStores = new Map<Variable, LastStore>();

  constructor(
    private readonly images: Images,
    private readonly inPlace: ReadonlySet<string>,
    /** Without a device to supply the sizes, the code asks each image. */
    private readonly asksSizes = false,
  ) {
    const count = Math.max(0, ...[...images.uses.keys()].map(({ binding }) => binding!)) + 2;
    this.sizes = deviceUniform(images.shader.main.at, 'sizes', arrayOf(numeric('int', 4), count));
    for (const image of images.stored) {
      const { at, name } = image;
      const { place, texel } = this.parametersOf(image);
      this.lastStores.set(image, {
        done: variableOf(at, `${name}_stored`, numeric('bool')),
        place: variableOf(at, `${name}_place`, place.type),
        texel: variableOf(at, `${name}_texel`, texel.type),
      });
    }
  }

  /** @param drawn The stores are only noted, for a fragment stage to put out. */
  lower(drawn: boolean): Shader {
    const { shader } = this.images;
    const helpers = new Helpers();
    const body = rewriteAll(shader.body, (node) => {
      if (node.kind !== 'builtin' || !isImageFunction(node.name)) return node;
      const [given, ...rest] = node.operands;
      const image = rootVariable(given)!;
      if (node.name === 'imageSize') return this.sizeOf(image);
      const write = (): StatementOf<'function'> =>
        node.name === 'imageLoad' ? this.load(image) : this.store(image, drawn);
      return call(node.at, helpers.need([node.name, image], write), rest);
    });
    return {
      ...shader,
      body: [...body, ...helpers.functions],
      globals: this.asksSizes ? shader.globals : [...shader.globals, this.sizes],
      inPlace: this.inPlace,
    };
  }

  private sizeOf(image: Variable): Expression {
    const { at, type, binding } = image;
    const { arrayed, dimension } = type as SamplerType;
    const axes = arrayed || dimension === '3D' ? 'xyz' : 'xy';
    if (this.asksSizes) return builtin(at, 'imageSize', numeric('int', axes.length), [use(image)]);
    return quote(at).expression`${this.sizes}[${binding! + 1}].${axes}`;
  }

  private parametersOf(image: Variable): { place: Variable; texel: Variable; inside: Expression } {
    const { at } = image;
    const size = this.sizeOf(image);
    const place = parameterOf(at, 'place', size.type!);
    const texel = parameterOf(at, 'texel', numeric((image.type as SamplerType).sample as 'float', 4));
    const unsigned = size.type === numeric('int', 2) ? 'uvec2' : 'uvec3';
    return { place, texel, inside: quote(at).expression`all(lessThan(${unsigned}(${place}), ${unsigned}(${size})))` };
  }

  /** The last store, where a load may need it. */
  private recalled(image: Variable): LastStore | undefined {
    return this.images.uses.get(image)!.reloads.size > 0 && !this.inPlace.has(image.name)
      ? this.lastStores.get(image)
      : undefined;
  }

  private load(image: Variable): StatementOf<'function'> {
    const { at, name } = image;
    const glsl = quote(at).statements;
    const { place, texel, inside } = this.parametersOf(image);
    const last = this.recalled(image);
    const recall = last
      ? glsl`if (${last.done} && ${place} == ${last.place}) return ${asStored(last.texel, image.type as SamplerType)};`
      : [];
    const loaded = builtin(at, 'imageLoad', texel.type, [use(image), use(place)]);
    const body = glsl`if (!${inside}) return ${texel.type}(0); ${recall} return ${loaded};`;
    return definition(at, `load_${name}`, body, { returns: texel.type, parameters: [place] });
  }

  private store(image: Variable, drawn: boolean): StatementOf<'function'> {
    const { at, name } = image;
    const glsl = quote(at).statements;
    const { place, texel, inside } = this.parametersOf(image);
    const last = drawn ? this.lastStores.get(image) : this.recalled(image);
    const note = last ? glsl`${last.done} = true; ${last.place} = ${place}; ${last.texel} = ${texel};` : [];
    const store = run(builtin(at, 'imageStore', voidType, [image, place, texel].map(use)));
    return definition(at, `store_${name}`, drawn ? note : glsl`if (${inside}) { ${[...note, store]} }`, {
      parameters: [place, texel],
    });
  }
}
