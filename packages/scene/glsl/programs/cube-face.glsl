#pragma once
uniform int face;
uniform vec2 resolution;

// The way to a place on the face that is being drawn, given in its pixels.
vec3 directionAt(vec2 pixel) {
  vec2 at = pixel / resolution * 2.0 - 1.0;
  float side = (face & 1) == 0 ? 1.0 : -1.0;
  return normalize(face < 2 ? vec3(side, -at.y, -side * at.x) : face < 4 ? vec3(at.x, side, side * at.y) : vec3(side * at.x, -at.y, side));
}
