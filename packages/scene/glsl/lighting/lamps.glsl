#pragma once
// Point and spot lights. The view is cut into slabs along each axis, and each slab has a bit for every lamp that touches
// it. A cluster is where three slabs cross, so its lamps are the bits that all three have.
#include "block.glsl"

// src/lighting/lamp-table.ts describes it.
uniform usampler2D lightTable;

struct Lamp {
  vec3 toward, color;
  float falloff;
  int shadow;
};

struct LampSearch {
  ivec3 slabs;
  // Lamps come in words of 32, and groups of four words.
  int word, lastWord;
  uvec4 group;
  uint left;
};

LampSearch lampsNear(vec3 position) {
  if (lighting.lampScale == 0.0) return LampSearch(ivec3(0), 0, 0, uvec4(0), 0u);
  vec4 clip = lighting.projection * vec4(position, 1);
  vec3 share = vec3(clip.xy / clip.w * 0.5 + 0.5, sqrt(max((-position.z - lighting.lampStart) * lighting.lampScale, 0.0)));
  ivec3 slabs = ivec3(clamp(share, 0.0, 0.9999) * vec3(32, 32, 64)) + ivec3(0, 32, 64);
  ivec2 groups = ivec2(texelFetch(lightTable, ivec2(slabs.z, 0), 0).xy);
  return LampSearch(slabs, 4 * groups.x - 1, 4 * groups.y - 1, uvec4(0), 0u);
}

bool nextLamp(inout LampSearch search, vec3 position, out Lamp lamp) {
  while (search.left == 0u && search.word < search.lastWord) {
    if ((++search.word & 3) == 0) {
      int row = search.word + 1;
      search.group = texelFetch(lightTable, ivec2(search.slabs.x, row), 0) & texelFetch(lightTable, ivec2(search.slabs.y, row), 0) & texelFetch(lightTable, ivec2(search.slabs.z, row), 0);
    }
    search.left = search.group.x;
    search.group = search.group.yzwx;
  }
  if (search.left == 0u) return false;
  uint bit = search.left & (~search.left + 1u);
  search.left ^= bit;
  // A power of two's exponent is its bit's place.
  ivec2 texel = ivec2(32 * (search.word & 3) + (floatBitsToInt(float(bit)) >> 23) - 127, (search.word & ~3) + 2);
  vec4 place = uintBitsToFloat(texelFetch(lightTable, texel, 0));
  vec3 offset = place.xyz - position;
  float squared = max(dot(offset, offset), 1e-8), reach = squared * place.w;
  lamp = Lamp(offset * inversesqrt(squared), vec3(0), (1.0 - reach * reach) / squared, -1);
  if (lamp.falloff > 0.0) {
    vec4 light = uintBitsToFloat(texelFetch(lightTable, texel + ivec2(0, 1), 0));
    vec4 cone = uintBitsToFloat(texelFetch(lightTable, texel + ivec2(0, 2), 0));
    float within = clamp(dot(cone, vec4(lamp.toward, 1)), 0.0, 1.0);
    lamp = Lamp(lamp.toward, light.rgb, lamp.falloff * within * within, int(light.w));
  }
  return true;
}
