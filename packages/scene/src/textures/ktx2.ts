import type { Capability, ColorFormat, CompressedFormat } from '@biprism/device';
import { blockBytes, compressedFormatInfo } from '@biprism/device/backend';
import { flipRows } from '@biprism/mesh/internal';
import type { MipChain } from '../index.js';
import { chooseTarget, suits, texelsOf, type Encoding, type Target } from './basis/targets.js';
import { gpuCapabilities } from './gpu-capabilities.js';
import { checkLevels, expandLevels, levelShape, readKtx2, type Ktx2 } from './ktx2-container.js';
import { inColorSpace, type DecodeOptions, type Picture } from './picture.js';
import { compressedFormatOf, plainFormatOf } from './vulkan-formats.js';

const [etc1sModel, uastcModel, uastcHdrModel] = [163, 166, 167];
const [etc1sGreenChannel, uastcRedGreenChannels] = [4, 5];
const srgbTransfer = 2;

function basisEncoding({ container }: Ktx2): Encoding | undefined {
  const [{ colorModel, samples }] = container.dataFormatDescriptor;
  const channels = samples.at(-1)?.channelType;
  if (colorModel === etc1sModel && channels === etc1sGreenChannel) return 'red-green';
  if (colorModel === uastcModel && channels === uastcRedGreenChannels) return 'red-green';
  if (colorModel === etc1sModel) return samples.length > 1 ? 'etc1s-alpha' : 'etc1s';
  return colorModel === uastcModel ? 'uastc' : colorModel === uastcHdrModel ? 'uastc-hdr' : undefined;
}

/** A file may say that it starts with its bottom row, and is then flipped already. */
function mustFlip({ container }: Ktx2, { flipY }: DecodeOptions): boolean {
  return flipY !== undefined && flipY !== `${container.keyValue.KTXorientation}`.startsWith('ru');
}

/** For texels that every device takes. */
function plainPicture(ktx2: Ktx2, chain: MipChain, options: DecodeOptions): Picture {
  const { shape } = ktx2;
  const { levels } = chain;
  for (let level = 0; level < levels.length && mustFlip(ktx2, options); level++) {
    const { height, layers } = levelShape(shape, level);
    flipRows(levels[level], height, layers);
  }
  if (levels.length === 1 || isPanorama(ktx2, options))
    return { ...shape, format: chain.format as ColorFormat, texels: levels[0] };
  return { ...shape, chain, chainFor: () => chain };
}

const isPanorama = ({ shape }: Ktx2, { toCube }: DecodeOptions): boolean => !!toCube && shape.type === '2d';

/** Why blocks cannot serve as they are, if they cannot. */
function needsTexels(ktx2: Ktx2, block: { width: number; height: number }, options: DecodeOptions): string | undefined {
  const { type, width, height } = ktx2.shape;
  if (width % block.width > 0 || height % block.height > 0)
    return `${width}×${height} pixels are no whole number of its blocks`;
  if (mustFlip(ktx2, options)) return 'it cannot be flipped';
  if (isPanorama(ktx2, options)) return 'it cannot be made into a cube';
  if (type === '3d') return 'it cannot be 3d';
  const wantsMipmaps = options.mipmaps ?? ktx2.container.levelCount === 0;
  return wantsMipmaps && ktx2.container.levels.length === 1 ? 'its mipmaps cannot be generated' : undefined;
}

async function decodeBasis(file: Uint8Array, ktx2: Ktx2, encoding: Encoding, options: DecodeOptions): Promise<Picture> {
  const block = { width: 4, height: 4, bytes: 16 };
  const [{ colorModel, transferFunction }] = ktx2.container.dataFormatDescriptor;
  if (ktx2.shape.type === '3d')
    throw new Error('it is Basis Universal in 3d, which is not supported. Save it as RGBA.');
  if (colorModel !== etc1sModel) checkLevels(ktx2, (width, height) => blockBytes(block, width, height));
  const isPlain = !!needsTexels(ktx2, block, options);
  const [transcoder, capabilities] = await Promise.all([
    import('./basis/transcoder.js').then(({ loadTranscoder }) => loadTranscoder()),
    isPlain ? new Set<Capability>() : gpuCapabilities(options.renderer),
  ]);
  const chainOf = (target: Target, levels: Uint8Array[]): MipChain => ({
    format: inColorSpace(target[0], transferFunction === srgbTransfer),
    levels: levels.map((level) => texelsOf(target, level)),
  });
  // A view would bring all of its model's bytes to the worker, and keep them.
  const own = file.length === file.buffer.byteLength ? file : file.slice();
  const target = chooseTarget(encoding, capabilities);
  const chain = chainOf(target, await transcoder.inWorker(own, target[1], options.signal));
  if (isPlain) return plainPicture(ktx2, chain, options);

  const chains = new Map([[target, chain]]);
  function chainFor(device: ReadonlySet<Capability>): MipChain {
    // Any blocks that are at hand will do, but texels only where the device takes no blocks.
    const best = [...chains.keys()].find((known) => known[2] && suits(known, device)) ?? chooseTarget(encoding, device);
    if (!chains.has(best)) chains.set(best, chainOf(best, transcoder.now(own, best[1])));
    return chains.get(best)!;
  }
  return { ...ktx2.shape, chain, chainFor };
}

async function decodeBlocks(ktx2: Ktx2, format: CompressedFormat, options: DecodeOptions): Promise<Picture> {
  const { block, capability } = compressedFormatInfo('KTX2', format);
  const sizes = checkLevels(ktx2, (width, height) => blockBytes(block, width, height));
  const obstacle =
    needsTexels(ktx2, block, options) ??
    ((await gpuCapabilities(options.renderer)).has(capability) ? undefined : `this GPU lacks "${capability}"`);
  if (obstacle)
    throw new Error(`it holds ${format}, and ${obstacle}. Encode it as Basis Universal, which suits every use.`);
  const chain = { format, levels: await expandLevels(ktx2, sizes) };
  return { ...ktx2.shape, chain, chainFor: () => chain };
}

/** Reads Basis Universal, a GPU's own blocks, or plain texels. */
export async function decodeKtx2(file: Uint8Array, options: DecodeOptions): Promise<Picture> {
  const ktx2 = readKtx2(file);
  const { vkFormat, keyValue, dataFormatDescriptor } = ktx2.container;
  const encoding = basisEncoding(ktx2);
  if (encoding) return decodeBasis(file, ktx2, encoding, options);
  const compressed = compressedFormatOf(vkFormat);
  if (compressed) return decodeBlocks(ktx2, compressed, options);
  const plain = plainFormatOf(vkFormat, /^[rgba01]{4}$/.exec(`${keyValue.KTXswizzle}`)?.[0] ?? 'rgba');
  if (!plain) {
    const format = `vkFormat ${vkFormat}, colour model ${dataFormatDescriptor[0].colorModel}`;
    throw new Error(`its format (${format}) is not supported. Save it as UASTC, ETC1S or RGBA.`);
  }
  const levels = await expandLevels(
    ktx2,
    checkLevels(ktx2, (width, height) => width * height * plain.texelBytes),
  );
  return plainPicture(ktx2, { format: plain.format, levels: levels.map(plain.convert) }, options);
}
