#version 300 es
// A median filter: an insertion sort of a local array, with dynamic indices.
precision highp float;
precision highp int;
uniform sampler2D image;
out vec4 color;

void main() {
  float values[16];
  for (int i = 0; i < 16; i++) values[i] = textureLod(image, (gl_FragCoord.xy + vec2(i % 4, i / 4)) / 256.0, 0.0).g;
  for (int i = 1; i < 16; i++) {
    float value = values[i];
    int j = i;
    while (j > 0 && values[j - 1] > value) {
      values[j] = values[j - 1];
      j--;
    }
    values[j] = value;
  }
  color = vec4(values[3], values[8], values[12], 1);
}
