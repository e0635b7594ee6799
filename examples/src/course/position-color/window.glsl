#version 300 es

#pragma stage vertex
uniform float slide;
in vec2 position;

void main() {
  gl_Position = vec4(position.x + slide, position.y, 0.0, 1.0);
}

#pragma stage fragment
precision highp float;
uniform vec2 resolution; // The renderer knows this name, and fills in the picture's size.
uniform vec3 corners[4];
uniform bool checks;
out vec4 fragColor;

void main() {
  vec2 share = gl_FragCoord.xy / resolution;
  vec3 bottom = mix(corners[0], corners[1], share.x);
  vec3 top = mix(corners[2], corners[3], share.x);
  vec3 color = mix(bottom, top, share.y);

  ivec2 square = ivec2(gl_FragCoord.xy) / 16;
  if (checks && (square.x + square.y) % 2 == 1) color *= 0.5;
  fragColor = vec4(color, 1.0);
}
