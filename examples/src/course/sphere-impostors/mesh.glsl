#version 330

#pragma stage vertex
uniform mat4 modelView;
uniform mat4 projection;
uniform mat3 viewNormalMatrix;
in vec3 position;
in vec3 normal;
out vec3 surface;
out vec3 facing;

void main() {
  surface = (modelView * vec4(position, 1.0)).xyz;
  facing = viewNormalMatrix * normal;
  gl_Position = projection * vec4(surface, 1.0);
}

#pragma stage fragment
#include "../../shared/shine.glsl"
uniform vec3 color;
in vec3 surface;
in vec3 facing;
out vec4 fragColor;

void main() {
  fragColor = vec4(shine(color, surface, normalize(facing)), 1.0);
}
