// Pictures are linear RGBA, bottom row first. Alpha is how much of a pixel the model covers.

/** The one tone curve for all: x / (1 + x), then sRGB, from 0 to 255. It clips nothing, so highlights count too. */
function shown(light) {
  const value = Math.max(light, 0) / (1 + Math.max(light, 0));
  return 255 * (value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055);
}

/** Each channel's difference after the curve, in the pixels that the reference covers by exactly `cover`. */
function differences(picture, reference, cover) {
  const found = [];
  for (let at = 0; at < reference.length; at += 4) {
    if (Math.abs(reference[at + 3] - cover) > 0.001) continue;
    for (let channel = at; channel < at + 3; channel++) found.push(shown(picture[channel]) - shown(reference[channel]));
  }
  return found;
}

/** The root mean square difference on the model. It throws unless model, camera and environment are the reference's. */
export function errorOf(picture, reference, name) {
  if (picture.length !== reference.length || !picture.every(Number.isFinite)) {
    throw new Error(`${name}: the picture is of another size, or holds NaN or infinity.`);
  }
  const model = differences(picture, reference, 1);
  if (model.length === 0) throw new Error(`${name}: the model covers no whole pixel.`);
  const astray = reference.filter((cover, at) => at % 4 === 3 && Math.abs(cover - picture[at]) > 0.9).length;
  if (astray > (0.02 * model.length) / 3) throw new Error(`${name}: its outline is off in ${astray} pixels.`);
  const backdrop = differences(picture, reference, 0)
    .map(Math.abs)
    .sort((a, b) => a - b);
  const median = backdrop[backdrop.length >> 1];
  if (median > 4) throw new Error(`${name}: its backdrop is off by ${median.toFixed(1)} in 255.`);
  return Math.sqrt(model.reduce((sum, value) => sum + value ** 2, 0) / model.length);
}

/** The pictures in a row, the reference first. Below each is its difference from that: 4 times, around mid grey. */
export function sideBySide(pictures, { width, height }) {
  const sheet = { width: width * pictures.length, height: 2 * height };
  const data = new Uint8ClampedArray(4 * sheet.width * sheet.height).fill(255);
  for (const [column, picture] of pictures.entries()) {
    for (let at = 0; at < picture.length; at++) {
      if (at % 4 === 3) continue;
      const to = 4 * ((height - 1 - Math.floor(at / 4 / width)) * sheet.width + column * width) + (at % (4 * width));
      data[to] = shown(picture[at]);
      data[to + data.length / 2] = 128 + 4 * (shown(picture[at]) - shown(pictures[0][at]));
    }
  }
  return { ...sheet, data };
}
