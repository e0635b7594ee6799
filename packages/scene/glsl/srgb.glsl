#pragma once

// Encodes linear light for a display, by the sRGB curve.
vec3 linearToSrgb(vec3 light) {
  return mix(light * 12.92, pow(light, vec3(1.0 / 2.4)) * 1.055 - 0.055, greaterThan(light, vec3(0.0031308)));
}

// The inverse of linearToSrgb.
vec3 srgbToLinear(vec3 encoded) {
  return mix(encoded / 12.92, pow((encoded + 0.055) / 1.055, vec3(2.4)), greaterThan(encoded, vec3(0.04045)));
}
