#version 330

#pragma stage vertex
in vec4 position;

void main() {
  gl_Position = position;
}

#pragma stage fragment
out vec4 color;

void main() {
  color = gl_FrontFacing ? vec4(0, 1, 0, 1) : vec4(1, 0, 0, 1);
}
