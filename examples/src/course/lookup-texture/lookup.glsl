#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
uniform mat3 worldNormalMatrix;
in vec3 position;
in vec3 normal;
out vec3 worldNormal;

void main() {
  worldNormal = worldNormalMatrix * normal;
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
uniform sampler2D table;
uniform vec3 toLight;
in vec3 worldNormal;
out vec4 fragColor;

void main() {
  // 0 where the surface has its back to the light, and 1 where it faces it.
  float facing = 0.5 + 0.5 * dot(normalize(worldNormal), toLight);
  fragColor = texture(table, vec2(facing * facing, 0.5));
}
