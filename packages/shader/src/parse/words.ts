// Which words a version keeps for itself.
import type { Dialect } from '../preprocess/dialect.js';

const never = Infinity;

/** Words, with the desktop and the ES version that first reserves them. */
const reservations: readonly (readonly [RegExp, number, number])[] = [
  [/^(attribute|const|uniform|varying|break|continue|do|for|while|if|else|in|out|inout|true|false)$/, 0, 0],
  [/^(discard|return|struct|void|float|int|bool|[ib]?vec[234]|mat[234]|sampler(2D|Cube)|switch|default)$/, 0, 0],
  [/^(asm|class|union|enum|typedef|template|this|goto|inline|noinline|volatile|public|static|extern)$/, 0, 0],
  [/^(external|interface|long|short|double|half|fixed|unsigned|input|output|[hdf]vec[234]|sizeof|cast)$/, 0, 0],
  [/^(namespace|using|sampler([13]D|[12]DShadow|[23]DRect|2DRectShadow))$/, 0, 0],
  [/^(invariant|lowp|mediump|highp|precision)$/, 120, 0],
  [/^(centroid|mat[234]x[234])$/, 120, 300],
  [/^(flat|superp)$/, 130, 0],
  [/^(smooth|noperspective|case|uint|uvec[234]|common|partition|active|filter)$/, 130, 300],
  [
    /^([iu]?sampler([123]D|Cube|2DRect|Buffer)(Array)?(Shadow)?|[iu]?image([123]D|Cube|Buffer)(Array)?(Shadow)?)$/,
    130,
    300,
  ],
  [/^layout$/, 140, 300],
  [/^[iu]?sampler2DMS(Array)?$/, 150, 300],
  [/^(patch|sample|subroutine)$/, 400, 300],
  [/^(precise|dmat[234](x[234])?)$/, 400, 320],
  [/^(coherent|restrict|readonly|writeonly|atomic_uint|resource)$/, 420, 300],
  [/^(buffer|shared)$/, 430, 310],
  [
    /^(packed|sampler(Shadow|External\w*)?|[iu]?(texture|image)([123]D|Cube|Buffer)\w*|[iu]?subpassInput(MS)?)$/,
    never,
    never,
  ],
  [/^((u?int|float)(8|16|32|64)_t|[iuf](8|16|32|64)(vec|mat|sampler|image|texture|subpass)\w*|demote)$/, never, never],
  [/^(\w+(NV|EXT|AMD)|\w*(device|family|group|private)coherent|nonprivate)$/, never, never],
];
let anyReservation: RegExp | undefined;

export function isReservedAnywhere(name: string): boolean {
  anyReservation ??= new RegExp(reservations.map(([pattern]) => pattern.source).join('|'));
  return anyReservation.test(name);
}

export function isReserved(name: string, { es, version }: Dialect): boolean {
  if (!isReservedAnywhere(name)) return false;
  return reservations.some(
    ([pattern, desktop, embedded]) => version >= (es ? embedded : desktop) && pattern.test(name),
  );
}

/** Why a type that GLSL has cannot be compiled. */
export function unsupportedType(name: string): string | undefined {
  if (/^(double|dvec[234]|dmat[234](x[234])?)$/.test(name)) return 'neither WebGL2 nor WebGPU has doubles; use float';
  if (/^[iu]?(sampler|texture)(2DMS(Array)?|Buffer|CubeArray(Shadow)?)$/.test(name))
    return 'WebGL2 has no such texture';
  if (/^[iu]?image(2DMS|Cube|Buffer)\w*$/.test(name)) return 'WebGPU has no such storage texture';
  if (name === 'atomic_uint') return 'neither API has atomic counters; use atomicAdd on a storage block';
  if (/^[iu]?subpassInput(MS)?$/.test(name)) return 'neither API has subpasses; sample the attachment as a texture';
  return undefined;
}
