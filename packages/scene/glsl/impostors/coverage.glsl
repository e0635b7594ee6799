#pragma once
// How much of a pixel's square a shape covers. Lengths are in pixels.

// For a straight edge with this normal, when the pixel's centre lies some depth inside it.
float edgeCoverage(float depth, vec2 normal) {
  vec2 slant = abs(normal) / max(length(normal), 1e-20);
  float wide = max(max(slant.x, slant.y), 0.707);
  float narrow = sqrt(max(1.0 - wide * wide, 1e-8));
  // The part beyond the edge grows as a triangle until the edge passes a second corner, and then evenly.
  float beyond = max((wide + narrow) / 2.0 - abs(depth), 0.0);
  float part = beyond < narrow ? beyond * beyond / (2.0 * wide * narrow) : (beyond - narrow / 2.0) / wide;
  return depth < 0.0 ? part : 1.0 - part;
}

// Twice the signed area that a disc shares with the triangle from its centre to one side of the pixel.
float wedgeArea(float gap, float middle, float radius) {
  vec2 side = middle + vec2(-0.5, 0.5);
  float chord = sqrt(max(radius * radius - gap * gap, 0.0));
  vec2 within = clamp(side, -chord, chord);
  vec2 angles = atan(gap * (side - within) / (gap * gap + side * within + 1e-12));
  return gap * (within.y - within.x) + radius * radius * (angles.y - angles.x);
}

// For a disc whose centre lies at an offset from the pixel's.
float discCoverage(vec2 offset, float radius) {
  float depth = radius - length(offset);
  if (radius <= 0.0 || depth < -0.71) return 0.0;
  if (depth > 0.71) return 1.0;
  // A large disc's edge is nearly straight, apart from a mean sag, and its wedges would cancel to noise.
  if (radius > 4.0) return edgeCoverage(depth - 1.0 / (24.0 * radius), offset);
  float twice = wedgeArea(0.5 + offset.x, offset.y, radius) + wedgeArea(0.5 - offset.x, offset.y, radius) +
    wedgeArea(0.5 + offset.y, offset.x, radius) + wedgeArea(0.5 - offset.y, offset.x, radius);
  return clamp(twice / 2.0, 0.0, 1.0);
}
