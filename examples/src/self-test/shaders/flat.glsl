#version 330

#pragma stage vertex
in vec4 position;
in vec4 tint;
flat out vec4 chosen;

void main() {
  chosen = tint;
  gl_Position = position;
}

#pragma stage fragment
flat in vec4 chosen;
out vec4 color;

void main() {
  color = chosen;
}
