#pragma once

// src/lighting/light-block.ts fills this in.
layout(std140) uniform Lighting {
  mat4 projection;
  // Both turn view space, and move nothing.
  mat4 toWorld, toEnvironment;
  vec4 ambient;
  // Colour times intensity, and the last mip level, which is 0 without an environment.
  vec4 environment;
  // Colour and density.
  vec4 fog;
  float fogStart;
  // The depth at which lamps start, and 1 over how far they go on.
  float lampStart, lampScale;
  int sunCount;
  // For each: the way to it and its first shadow map, or −1; then its light.
  vec4 suns[16];
  // For each map: its layer, a texel's size at distance 1, the filter's step in texels, and how many maps its light has.
  vec4 maps[64];
  // From view space to a map's coordinates and depth.
  mat4 toMaps[64];
} lighting;
