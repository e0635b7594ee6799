#version 330

#pragma stage vertex
in vec4 position;

void main() {
  gl_Position = position;
}

#pragma stage fragment
layout(std140) uniform Values {
  vec3 first;
  float tucked;
  float spaced[2];
  mat2 square;
};
out vec4 color;

void main() {
  color = vec4(first.z, tucked, spaced[1], square[1].y) / 255.0;
}
