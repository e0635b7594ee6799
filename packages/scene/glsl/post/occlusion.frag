#version 330
// Averages one whole pattern of horizons.frag, but not across a jump in depth, and darkens the picture by it.
#include "view-place.glsl"
uniform sampler2D picture, horizons;
uniform float radius = 0.5, strength = 1.0;
out vec4 result;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(horizons, 0) - 1;
  float z = placeAt(pixel).z;
  vec2 sum = vec2(1e-3);
  for (int tap = 0; tap < 16; tap++) {
    ivec2 texel = clamp(pixel / 2 + ivec2(tap & 3, tap >> 2) - 1, ivec2(0), last);
    float weight = 1.0 - smoothstep(0.25, 0.5, abs(placeAt(2 * texel).z - z) / radius);
    sum += weight * vec2(texelFetch(horizons, texel, 0).r, 1);
  }
  result = texelFetch(picture, pixel, 0);
  result.rgb *= max(mix(1.0, sum.x / sum.y, strength), 0.0);
}
