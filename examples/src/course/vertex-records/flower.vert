#version 110

// One value for each vertex: the fields of its record.
attribute vec2 closed;
attribute vec2 open;
attribute vec3 color;

// One value for the whole draw.
uniform float bloom;
uniform float aspect;

// Written at the corners, and read in between.
varying vec3 tint;

void main() {
  vec2 position = mix(closed, open, bloom);
  tint = color;
  gl_Position = vec4(position.x / aspect, position.y, 0.0, 1.0);
}
