#version 330

#pragma stage vertex
in vec2 position;
in vec3 color;
out vec3 blend;

void main() {
  blend = color;
  gl_Position = vec4(position, 0.0, 1.0);
}

#pragma stage fragment
in vec3 blend;
out vec4 fragColor;

void main() {
  // The blend is an amount of light. A screen expects it gamma-encoded.
  fragColor = vec4(pow(max(blend, 0.0), vec3(1.0 / 2.2)), 1.0);
}
