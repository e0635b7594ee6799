#version 100
precision highp float;
uniform float rank; // 0 for a leader, 1 for the dart behind it, and so on.

#pragma stage vertex
uniform vec2 resolution;
uniform float phase;
uniform float start;
uniform float spacing;
uniform float waves;
attribute vec2 position;

vec2 path(float along) {
  return vec2(1.35 * sin(along), 0.72 * sin(waves * along + 0.4));
}

void main() {
  float along = start + phase - spacing * rank;
  vec2 ahead = normalize(path(along + 0.01) - path(along - 0.01));
  vec2 left = vec2(-ahead.y, ahead.x);

  float size = 0.2 / (1.0 + 0.25 * rank);
  vec2 place = path(along) + size * (position.x * ahead + position.y * left);
  gl_Position = vec4(place.x * resolution.y / resolution.x, place.y, 0.0, 1.0);
}

#pragma stage fragment
uniform vec3 color;

void main() {
  gl_FragColor = vec4(color * (1.0 - 0.065 * rank), 1.0);
}
