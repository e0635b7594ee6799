#version 300 es
// Texture lookups, weighted by a constant table.
precision highp float;
precision highp int;
uniform sampler2D image;
out vec4 color;

const float weights[9] = float[](0.028, 0.066, 0.124, 0.18, 0.204, 0.18, 0.124, 0.066, 0.028);

void main() {
  vec2 texel = 1.0 / vec2(textureSize(image, 0));
  vec3 sum = vec3(0);
  for (int y = 0; y < 9; y++)
    for (int x = 0; x < 9; x++)
      sum += weights[x] * weights[y] * texture(image, (gl_FragCoord.xy + vec2(x - 4, y - 4)) * texel).rgb;
  color = vec4(sum * 3.0 - 1.0, 1);
}
