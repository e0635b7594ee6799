#pragma once
// For vertex stages: the four corners of a card that just covers a shape.
#include "view.glsl"

// In pixels, from the viewport's bottom-left.
out vec2 cardPixel;

const float endless = 1e9;

// 0 or 1 along each side.
vec2 cardCorner() {
  return vec2(gl_VertexID & 1, gl_VertexID >> 1);
}

// A card that is not placed has no area.
void hideCard() {
  gl_Position = vec4(0, 0, 2, 1);
}

void placeCorner(vec2 pixel) {
  cardPixel = pixel;
  gl_Position = vec4(pixel / viewportSize * 2.0 - 1.0, 0, 1);
}

// Covers the pixels whose centres lie between two corners. A shape that lies between centres costs no fragment.
void placeCard(vec2 low, vec2 high) {
  placeCorner(clamp(mix(floor(low + 0.49), ceil(high - 0.49), bvec2(cardCorner())), vec2(0), viewportSize));
}

// The least and greatest x / w over the unit ball, where each is a slope and a value at the centre.
vec2 span(vec4 x, vec4 w) {
  if (w.w <= length(w.xyz)) return vec2(-endless, endless);
  x /= w.w;
  w /= w.w;
  // The two tangent planes, measured from the one through the centre.
  vec3 across = x.xyz - x.w * w.xyz;
  float lean = dot(across, w.xyz);
  float room = max(1.0 - dot(w.xyz, w.xyz), 1e-12);
  return x.w + (vec2(-1, 1) * sqrt(lean * lean + room * dot(across, across)) - lean) / room;
}
