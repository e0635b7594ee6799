#version 330
// Averages enough taps for each texel of a cube that no small sun falls between them.
#include "cube-face.glsl"
#include "sky-source.glsl"
out vec4 result;

void main() {
  float side = kind == 2 ? float(textureSize(panorama, 0).x) / 3.0 : kind == 3 ? float(textureSize(cube, 0).x) : 1.0;
  int taps = int(clamp(ceil(side / resolution.x), 1.0, 16.0));
  vec3 sum = vec3(0);
  for (int tap = 0; tap < taps * taps; tap++)
    sum += sourceToward(directionAt(floor(gl_FragCoord.xy) + (vec2(tap % taps, tap / taps) + 0.5) / float(taps)));
  // Weighed by the texel's solid angle, which is in alpha, so that mip levels keep the energy near a corner too.
  vec3 way = abs(directionAt(gl_FragCoord.xy));
  result = vec4(sum / float(taps * taps), 1) * pow(max(max(way.x, way.y), way.z), 3.0);
}
