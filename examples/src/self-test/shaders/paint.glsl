#version 330

#pragma stage vertex
in vec4 position;

void main() {
  gl_Position = position;
}

#pragma stage fragment
uniform vec4 paint = vec4(1.0);
out vec4 color;

void main() {
  color = paint;
}
