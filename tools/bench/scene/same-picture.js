// Whether a contender drew our picture. Engines shade a little differently, so hues are compared, not brightness.

/** How far an edge may lie from ours, in pixels. Engines round vertices, and break ties on an edge, differently. */
export const edgeTolerance = 1 / 8;
/** How far a channel's share of a pixel's light may be from ours. */
const hueTolerance = 0.03;
/** The share of our covered pixels that may still fail: slivers, and surfaces that cut through each other. */
const strayTolerance = 0.005;
/** How far the count of covered pixels may be from ours. Edges that round either way cancel out in it. */
const areaTolerance = 0.02;
/** A picture that covers fewer or more of its pixels would prove little. */
const [leastCovered, mostCovered] = [0.05, 0.9];

const lightOf = (picture, at) => picture[at] + picture[at + 1] + picture[at + 2];

function alike(a, b, at) {
  const [inA, inB] = [lightOf(a, at), lightOf(b, at)];
  if (inA === 0 || inB === 0) return inA === inB;
  return [at, at + 1, at + 2].every((channel) => Math.abs(a[channel] / inA - b[channel] / inB) <= hueTolerance);
}

/**
 * Throws unless each pixel is like that pixel in one of `ours`: our picture, and then the same moved by `edgeTolerance`.
 * Pictures are RGBA bytes. Gives the share of pixels that failed.
 */
export function checkPicture(name, picture, ours) {
  let [covered, theirs, strays] = [0, 0, 0];
  for (let at = 0; at < ours[0].length; at += 4) {
    if (lightOf(ours[0], at) > 0) covered++;
    if (lightOf(picture, at) > 0) theirs++;
    if (!ours.some((reference) => alike(picture, reference, at))) strays++;
  }
  const pixels = ours[0].length / 4;
  if (covered < leastCovered * pixels || covered > mostCovered * pixels) {
    throw new Error(`Our picture covers ${covered} of ${pixels} pixels, so it cannot tell whether ${name} drew it.`);
  }
  if (strays > strayTolerance * covered || Math.abs(theirs - covered) > areaTolerance * covered) {
    throw new Error(`${name} drew another picture: it covers ${theirs} pixels and ours ${covered}; ${strays} differ.`);
  }
  return strays / covered;
}
