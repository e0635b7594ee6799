// The environments, each as a file that all three renderers read with their own loaders.
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';

const [width, height] = [1024, 512];

/** A Radiance picture, without run lengths, of the light from each bearing and elevation in degrees. */
function panorama(lightFrom) {
  const texels = new Uint8Array(4 * width * height);
  for (let at = 0; at < width * height; at++) {
    const light = lightFrom(
      (((at % width) + 0.5) / width - 0.5) * 360,
      (0.5 - (Math.floor(at / width) + 0.5) / height) * 180,
    );
    const exponent = Math.floor(Math.log2(Math.max(...light))) + 1;
    texels.set([...light.map((value) => value * 2 ** (8 - exponent)), exponent + 128], 4 * at);
  }
  const header = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`;
  return { bytes: Buffer.concat([Buffer.from(header), texels]), extension: '.hdr' };
}

/** A dim room with a window and two lamps. */
function room(bearing, elevation) {
  const within = (b, e, wide, high) => Math.abs(bearing - b) < wide && Math.abs(elevation - e) < high;
  if (within(140, 20, 20, 15)) return [7, 8, 10];
  if (within(20, 40, 8, 8)) return [20, 15, 9];
  if (within(-100, 15, 4, 25)) return [6, 6, 6];
  return elevation < -10 ? [0.2, 0.14, 0.1] : [0.3, 0.3, 0.28];
}

/** A sky over grass, with a sun 4° wide that gives most of the light. */
function sunny(bearing, elevation) {
  if (Math.hypot((bearing - 45) * Math.cos((elevation * Math.PI) / 180), elevation - 35) < 2) return [900, 820, 700];
  const haze = (1 - elevation / 90) ** 3;
  return elevation < 0 ? [0.12, 0.16, 0.06] : [0.15 + 0.45 * haze, 0.3 + 0.4 * haze, 0.6 + 0.2 * haze];
}

export const builtInEnvironments = { room: () => panorama(room), sunny: () => panorama(sunny) };

export const isEnvironment = (path) => /\.(hdr|exr)$/i.test(path);

export const environmentFile = (path) => ({ bytes: readFileSync(path), extension: extname(path).toLowerCase() });
