#version 330
// Halves a picture, and keeps what is brighter than the threshold.
uniform sampler2D picture;
uniform float threshold;
in vec2 uv;
out vec4 result;

vec3 excess(float x, float y) {
  vec3 light = clamp(textureLod(picture, uv + vec2(x, y) / vec2(textureSize(picture, 0)), 0.0).rgb, 0.0, 65504.0);
  return light * max(1.0 - threshold / max(max(light.r, light.g), max(light.b, 1e-6)), 0.0);
}

void main() {
  result = vec4((4.0 * excess(0, 0) + excess(-1, -1) + excess(1, -1) + excess(-1, 1) + excess(1, 1)) / 8.0, 0);
}
