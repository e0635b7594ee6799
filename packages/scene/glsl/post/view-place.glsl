#pragma once
uniform sampler2D depth;
uniform mat4 inverseProjection;

// What a pixel shows, in view space. The sky lies just short of the far plane, which may be at infinity.
vec3 placeAt(ivec2 pixel) {
  ivec2 size = textureSize(depth, 0);
  float z = min(texelFetch(depth, clamp(pixel, ivec2(0), size - 1), 0).r, 0.9999999);
  vec4 place = inverseProjection * vec4(vec3((vec2(pixel) + 0.5) / vec2(size), z) * 2.0 - 1.0, 1);
  return place.xyz / place.w;
}
