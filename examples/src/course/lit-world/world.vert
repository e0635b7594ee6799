#version 330
#include "atmosphere.glsl"

uniform mat4 model;
uniform mat3 worldNormalMatrix;
in vec3 position;
in vec3 normal;
out vec3 worldPosition;
out vec3 worldNormal;

void main() {
  worldPosition = (model * vec4(position, 1.0)).xyz;
  worldNormal = worldNormalMatrix * normal;
  gl_Position = projection * view * vec4(worldPosition, 1.0);
}
