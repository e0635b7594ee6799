#pragma once
uniform int face;
uniform vec2 resolution;

// The way to a place on a face, from −1 to 1.
vec3 directionOn(int index, vec2 at) {
  float side = (index & 1) == 0 ? 1.0 : -1.0;
  return normalize(index < 2 ? vec3(side, -at.y, -side * at.x) : index < 4 ? vec3(at.x, side, side * at.y) : vec3(side * at.x, -at.y, side));
}

// The same on the face that is being drawn, given in its pixels.
vec3 directionAt(vec2 pixel) { return directionOn(face, pixel / resolution * 2.0 - 1.0); }
