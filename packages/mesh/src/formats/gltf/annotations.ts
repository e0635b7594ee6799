// Names, extras and extensions. Whatever of them no reader takes is listed, so that the writer can say what is lost.
import type { MeshAttribute } from '../../mesh.js';
import type { ModelAnnotations, ModelTexture } from '../../model.js';
import { dracoName } from './check-json.js';
import { pathText } from './container.js';

/** Any object of a glTF's JSON. */
export interface Property {
  readonly name?: string;
  readonly extras?: unknown;
  readonly extensions?: Readonly<Record<string, unknown>>;
}

/** A model's own `details`. */
export interface ModelDetails {
  readonly asset?: Property;
  /** By list, each member's index in the file, where they are not in that order. */
  readonly order?: Readonly<Partial<Record<'nodes' | 'meshes' | 'skins', readonly number[]>>>;
  /** The unknown extensions that are kept. They may count any list, so none may change its order. */
  readonly unknown?: readonly string[];
  /** With those, every texture of the file. */
  readonly textures?: readonly ModelTexture[];
  /** With those, the data that they may own, which keeps its indices. */
  readonly pinned?: {
    readonly accessors: readonly {
      readonly index: number;
      readonly values: MeshAttribute;
      readonly label?: Property;
    }[];
    readonly views: readonly { readonly index: number; readonly bytes: Uint8Array }[];
  };
  readonly required?: readonly string[];
  /** What the writer is to warn of. */
  readonly lost?: readonly string[];
}

export const detailsOf = ({ details }: ModelAnnotations): ModelDetails => details ?? {};

/** The `details` of anything but a model: the pieces that it was read from. */
export const pieceOf = ({ details }: ModelAnnotations, key: string): Property | undefined =>
  details?.[key] as Property | undefined;

/** Without the members that are `undefined`, and itself `undefined` if that is all of them. */
export function pruned<T extends object>(record: T): T | undefined {
  let result: Partial<T> | undefined;
  for (const key in record) if (record[key] !== undefined) (result ??= {} as Partial<T>)[key] = record[key];
  return result as T | undefined;
}

export class Annotations {
  readonly #taken = new Set<unknown>();
  readonly #takenWhole = new Set<unknown>();

  /** `read` names the extensions that the caller turns into something else, and `pieces` become the `details`. */
  of(source: Property, read: readonly string[] = [], pieces?: Record<string, unknown>): ModelAnnotations {
    const { name, extras, extensions } = source;
    if (name !== undefined || extras !== undefined || extensions) this.#taken.add(source);
    const inner =
      extensions && pruned(Object.fromEntries(read.map((key) => [key, this.#within(key, extensions[key])])));
    const details = (pieces || inner) && pruned({ ...pieces, inner });
    if (extras === undefined && !extensions) return details ? { details } : {};
    const others = Object.entries(extensions ?? {}).filter(([key]) => !read.includes(key));
    for (const [, value] of others) this.whole(value);
    return {
      ...(extras !== undefined && { extras }),
      ...(others.length > 0 && { extensions: Object.fromEntries(others) }),
      ...(details && { details }),
    };
  }

  /** The extras and extensions of an extension that is read. Draco's is never written again. */
  #within(name: string, extension: unknown): Property | undefined {
    return name === dracoName || typeof extension !== 'object' ? undefined : this.piece(extension ?? undefined);
  }

  /** For something that has no object of its own in a model. */
  piece(source: Property | undefined, read?: readonly string[]): Property | undefined {
    if (!source || !(source.name || source.extensions || source.extras !== undefined)) return undefined;
    return pruned({ name: source.name || undefined, ...this.of(source, read) });
  }

  /** For JSON that is kept as it is. */
  whole<T>(value: T): T {
    this.#takenWhole.add(value);
    return value;
  }

  /** The paths of the names and extras that were not taken. */
  untaken(json: object): string[] {
    const [path, found]: [(string | number)[], string[]] = [[], []];
    const enter = (key: string | number, member: unknown): void => {
      if (typeof member !== 'object' || member === null || this.#takenWhole.has(member)) return;
      if (Array.isArray(member) && typeof member[0] === 'number') return;
      path.push(key);
      if (Array.isArray(member)) for (let at = 0; at < member.length; at++) enter(at, member[at]);
      else visit(member as Record<string, unknown>);
      path.pop();
    };
    const visit = (holder: Record<string, unknown>): void => {
      for (const key in holder) {
        if (key !== 'extras' && (key !== 'name' || holder[key] === '')) enter(key, holder[key]);
        else if (!this.#taken.has(holder)) found.push(pathText([...path, key]));
      }
    };
    visit(json as Record<string, unknown>);
    return found;
  }
}
