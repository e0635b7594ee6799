#version 330
// The distances along rows give the true distance in one search along the column.
#include "../srgb.glsl"
uniform sampler2D picture, rows;
uniform vec3 color = vec3(1, 0.4, 0);
uniform float width = 3.0;
out vec4 result;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  int reach = min(int(ceil(width)), 254);
  float nearest = 1e4;
  for (int y = max(pixel.y - reach, 0); y <= min(pixel.y + reach, textureSize(rows, 0).y - 1); y++)
    nearest = min(nearest, length(vec2(255.0 * texelFetch(rows, ivec2(pixel.x, y), 0).r, y - pixel.y)));
  float cover = nearest < 0.5 ? 0.0 : clamp(width + 1.0 - nearest, 0.0, 1.0);
  result = mix(texelFetch(picture, pixel, 0), vec4(linearToSrgb(color), 1), cover);
}
