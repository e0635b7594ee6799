#version 330
// How many pixels away along its row the selection is, over 255.
uniform sampler2D depth;
uniform float width;
out vec4 result;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  int reach = min(int(ceil(width)), 254), nearest = 255;
  for (int x = max(pixel.x - reach, 0); x <= min(pixel.x + reach, textureSize(depth, 0).x - 1); x++)
    if (texelFetch(depth, ivec2(x, pixel.y), 0).r < 1.0) nearest = min(nearest, abs(x - pixel.x));
  result = vec4(float(nearest) / 255.0);
}
