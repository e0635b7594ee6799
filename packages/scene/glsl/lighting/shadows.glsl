#pragma once
#include "block.glsl"

uniform sampler2DArrayShadow sunShadowMaps, lampShadowMaps;

// The share of light that one map lets through. Each tap is compared with the receiver's own plane at that place, so
// the point needs no shift that would move the shadow's edge.
float filteredShadow(sampler2DArrayShadow maps, int map, vec3 position, vec3 facet, vec3 toLight) {
  mat4 toMap = lighting.toMaps[map];
  vec4 about = lighting.maps[map];
  facet /= max(length(facet), 1e-30);
  float cosine = dot(facet, toLight);
  // Edge on, the plane's depth would change without bound.
  facet = (cosine < 0.0 ? -facet : facet) + toLight * max(0.1 - abs(cosine), 0.0);
  vec4 point = toMap * vec4(position, 1);
  point += toMap * vec4(toLight * (0.5 * about.y * point.w), 0);
  vec3 place = point.xyz / point.w;
  vec3 first = cross(facet, abs(facet.x) < 0.5 ? vec3(1, 0, 0) : vec3(0, 1, 0));
  vec4 along = toMap * vec4(first, 0), across = toMap * vec4(cross(facet, first), 0);
  vec3 plane = cross(along.xyz - place * along.w, across.xyz - place * across.w);
  float texel = 1.0 / float(textureSize(maps, 0).x);
  vec2 slope = -plane.xy / plane.z * texel;
  // A tap mixes four texels, each up to one away.
  float depth = place.z - abs(slope.x) - abs(slope.y) - 2e-7, sum = 0.0;
  for (int y = -1; y <= 1; y++) {
    for (int x = -1; x <= 1; x++) {
      vec2 offset = vec2(x, y) * about.z;
      vec4 tap = vec4(place.xy + offset * texel, about.x, depth + min(dot(slope, offset), 0.0));
      sum += float((2 - abs(x)) * (2 - abs(y))) * textureGrad(maps, tap, vec2(0), vec2(0));
    }
  }
  return sum / 16.0;
}

// From the finest cascade that holds the point. Near its border the next takes over, and after the last the shadow fades.
float sunShadow(int first, vec3 position, vec3 facet, vec3 toLight) {
  float sum = 0.0, left = 1.0;
  for (int map = first; map < first + int(lighting.maps[first].w) && left > 0.0; map++) {
    vec3 place = abs((lighting.toMaps[map] * vec4(position, 1)).xyz * 2.0 - 1.0);
    float weight = left * (1.0 - smoothstep(0.9, 0.98, max(place.x, place.y)));
    if (weight > 0.0) sum += weight * filteredShadow(sunShadowMaps, map, position, facet, toLight);
    left -= weight;
  }
  return sum + left;
}

// A point light has a map for each way along the world's axes: +x, −x, +y, −y, +z, −z.
float lampShadow(int first, vec3 position, vec3 facet, vec3 toLight) {
  vec3 ray = mat3(lighting.toWorld) * -toLight, size = abs(ray);
  int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  int face = lighting.maps[first].w > 1.0 ? 2 * axis + int(ray[axis] < 0.0) : 0;
  return filteredShadow(lampShadowMaps, first + face, position, facet, toLight);
}
