#version 300 es
// A sum of waves for each vertex, with out parameters.
precision highp float;
precision highp int;
struct Wave { vec2 direction; float steepness, size; };
uniform Wave waves[24];
uniform float time;
in vec4 position;
out vec3 shade;

void evaluate(Wave wave, vec2 p, out vec3 offset, out vec3 slope) {
  vec2 d = normalize(wave.direction - 0.55);
  float k = 12.0 / wave.size, phase = k * dot(d, p) - sqrt(k) * time;
  offset = 0.1 * wave.steepness / k * vec3(d * cos(phase), sin(phase));
  slope = 0.1 * wave.steepness * vec3(d * cos(phase), sin(phase));
}

void main() {
  vec3 p = position.xyz, normal = vec3(0, 0, 1);
  for (int i = 0; i < 24; i++) {
    vec3 offset, slope;
    evaluate(waves[i], position.xy, offset, slope);
    p += offset;
    normal -= slope;
  }
  shade = 0.5 + 0.5 * normalize(normal);
  gl_Position = vec4(p.xy * 1.8 - 0.9, 0, 1);
}
