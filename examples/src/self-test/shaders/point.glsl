#version 330

#pragma stage vertex
void main() {
  gl_Position = vec4(0, 0, 0, 1);
  gl_PointSize = 2.0;
}

#pragma stage fragment
out vec4 color;

void main() {
  color = vec4(step(0.5, gl_PointCoord), 1, 1);
}
