#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
in vec3 position;

void main() {
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
uniform vec4 tint;
out vec4 fragColor;

void main() {
  fragColor = tint;
}
