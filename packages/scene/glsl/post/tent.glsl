#pragma once

// A smooth read of a smaller picture. Four bilinear taps weigh its texels 1, 2, 1 each way.
vec3 tent(sampler2D map, vec2 uv) {
  vec4 taps = uv.xyxy + vec4(-0.5, -0.5, 0.5, 0.5) / vec2(textureSize(map, 0)).xyxy;
  return (textureLod(map, taps.xy, 0.0) + textureLod(map, taps.zy, 0.0) + textureLod(map, taps.xw, 0.0) + textureLod(map, taps.zw, 0.0)).rgb / 4.0;
}
