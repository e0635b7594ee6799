#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
uniform mat3 viewNormalMatrix;
in vec3 position;
in vec3 normal;
out vec3 viewNormal;

void main() {
  viewNormal = viewNormalMatrix * normal;
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
#include "shade.glsl"
uniform vec3 color;
in vec3 viewNormal;
out vec4 fragColor;

void main() {
  fragColor = vec4(shade(color, viewNormal), 1.0);
}
