#version 300 es
// Conversions from float to int, integer hashes, division and remainders.
precision highp float;
precision highp int;
out vec4 color;

float hash(ivec2 cell) {
  uvec2 v = uvec2(cell % 289) * uvec2(747796405u, 2891336453u);
  uint h = (v.x ^ (v.y >> 7)) * 277803737u + v.y / 13u;
  h ^= h >> (4u + (h >> 28));
  return float(h % 4093u) / 4093.0;
}

float noise(vec2 p) {
  ivec2 cell = ivec2(floor(p));
  vec2 f = smoothstep(0.0, 1.0, fract(p));
  float low = mix(hash(cell), hash(cell + ivec2(1, 0)), f.x);
  return mix(low, mix(hash(cell + ivec2(0, 1)), hash(cell + 1), f.x), f.y);
}

float octaves(vec2 p) {
  float sum = 0.0;
  for (int i = 0; i < 6; i++) sum += noise(p * float(1 << i)) / float(2 << i);
  return sum;
}

void main() {
  vec2 p = gl_FragCoord.xy / 64.0;
  vec2 warp = vec2(octaves(p), octaves(p + 17.0));
  color = vec4(warp, octaves(p + 2.0 * warp), 1);
}
