#version 330

#pragma stage vertex
in vec2 position;

void main() {
  gl_Position = vec4(position, 0.0, 1.0);
}

#pragma stage fragment
uniform vec3 color;
out vec4 fragColor;

void main() {
  fragColor = vec4(color, 1.0);
}
