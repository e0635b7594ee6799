#version 330

#pragma stage vertex
in float across;
flat out vec2 numbers;

void main() {
  numbers = vec2(gl_VertexID, gl_InstanceID);
  gl_Position = vec4(across, 0, 0, 1);
}

#pragma stage fragment
flat in vec2 numbers;
out vec4 color;

void main() {
  color = vec4(numbers / 255.0, 1, 1);
}
