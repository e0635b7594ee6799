#version 330
#include "atmosphere.glsl"

#pragma stage vertex
uniform mat4 model;
in vec3 position;
out vec3 ray;

void main() {
  vec4 worldPosition = model * vec4(position, 1.0);
  ray = worldPosition.xyz - cameraPosition;
  gl_Position = projection * view * worldPosition;
}

#pragma stage fragment
in vec3 ray;
out vec4 fragColor;

void main() {
  fragColor = toScreen(skyColor(normalize(ray)));
}
