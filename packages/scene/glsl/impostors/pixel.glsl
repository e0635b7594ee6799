#pragma once
// For the fragment stage of a card.
#include "view.glsl"

in vec2 cardPixel;

// Rounding undoes the error of interpolation. gl_FragCoord would not do, as it counts from the target's corner.
vec2 pixelCenter() {
  return floor(cardPixel) + 0.5;
}

vec2 screenPoint() {
  return pixelCenter() / viewportSize * 2.0 - 1.0;
}
