#version 330

#pragma stage vertex
uniform mat4 model;
uniform mat4 viewProjection;
uniform mat3 worldNormalMatrix;
uniform mat4 worldToSun;
in vec3 position;
in vec3 normal;
out vec3 worldNormal;
out vec3 onMap;

void main() {
  vec4 worldPosition = model * vec4(position, 1.0);
  worldNormal = worldNormalMatrix * normal;
  // Clip space runs from -1 to 1. Texture coordinates and stored depths run from 0 to 1.
  onMap = 0.5 + 0.5 * (worldToSun * worldPosition).xyz;
  gl_Position = viewProjection * worldPosition;
}

#pragma stage fragment
uniform sampler2DShadow shadowMap;
uniform vec3 toSun;
uniform float bias;
uniform vec3 color;
in vec3 worldNormal;
in vec3 onMap;
out vec4 fragColor;

void main() {
  vec3 normal = normalize(worldNormal);
  float facing = max(dot(normal, toSun), 0.0);
  // Where the light only grazes a surface, one texel spans more depth, and the bias must grow.
  float depth = onMap.z - bias / max(facing, 0.1);
  // 1 if nothing is nearer to the sun than this point, 0 if something is, and a blend at the edge.
  float sunlit = texture(shadowMap, vec3(onMap.xy, depth));
  vec3 sky = vec3(0.08, 0.11, 0.2) * (1.0 + 0.6 * normal.y);
  vec3 sun = vec3(0.9, 0.78, 0.6) * facing;
  fragColor = vec4(color * sqrt(sky + sunlit * sun), 1.0);
}
