#version 330

// Hands each fragment its place and normal in the world, to be lit there.
uniform mat4 model;
uniform mat4 viewProjection;
uniform mat3 worldNormalMatrix;
in vec3 position;
in vec3 normal;
out vec3 worldPosition;
out vec3 worldNormal;

void main() {
  worldPosition = (model * vec4(position, 1.0)).xyz;
  worldNormal = worldNormalMatrix * normal;
  gl_Position = viewProjection * vec4(worldPosition, 1.0);
}
