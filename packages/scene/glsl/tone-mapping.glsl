#pragma once
// Each curve takes linear light of any brightness, with sRGB's primaries, and gives linear light from 0 to 1.

// Khronos PBR Neutral. Up to 0.8 it only takes off what a dielectric reflects, so base colours show as they are.
vec3 neutralToneMapping(vec3 light) {
  const float reflected = 0.04, knee = 0.8 - reflected, fade = 0.15;
  float least = min(min(min(light.r, light.g), light.b), 2.0 * reflected);
  light -= least - least * least / (4.0 * reflected);
  float peak = max(max(max(light.r, light.g), light.b), knee);
  float lowered = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
  return mix(vec3(lowered), light * lowered / peak, 1.0 / (1.0 + fade * (peak - lowered)));
}

// Stephen Hill's fit to the ACES rendering and sRGB output transforms. A vector times a matrix reads it by rows.
vec3 acesToneMapping(vec3 light) {
  vec3 x = light * mat3(0.59719, 0.35458, 0.04823, 0.076, 0.90834, 0.01566, 0.0284, 0.13383, 0.83777);
  x = ((x + 0.0245786) * x - 0.000090537) / ((0.983729 * x + 0.432951) * x + 0.238081);
  return clamp(x * mat3(1.60475, -0.53108, -0.07367, -0.10208, 1.10813, -0.00605, -0.00327, -0.07276, 1.07602), 0.0, 1.0);
}

// Troy Sobotka's AgX, with Filament's primaries and Benjamin Wrensch's polynomial. Rec. 2020 is folded into the inset.
vec3 agxToneMapping(vec3 light) {
  vec3 x = light * mat3(0.54481, 0.37380, 0.08138, 0.14042, 0.75411, 0.10540, 0.08882, 0.17886, 0.73232);
  // From 10 stops below middle grey to 6.5 above.
  x = clamp((log2(max(x, 1e-10) / 0.18) + 10.0) / 16.5, 0.0, 1.0);
  x = (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
  x *= mat3(1.1271, -0.11061, -0.01649, -0.14133, 1.15782, -0.01649, -0.14133, -0.11061, 1.25194);
  x = pow(max(x, 1e-10), vec3(2.2));
  return clamp(x * mat3(1.6605, -0.5876, -0.0728, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1187), 0.0, 1.0);
}
