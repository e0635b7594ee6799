#version 330
// Nothing here knows of joints: position and normal arrive already posed.

#pragma stage vertex
uniform mat4 modelViewProjection;
uniform mat3 viewNormal;
in vec3 position;
in vec3 normal;
in vec3 color;
out vec3 facing;
out vec3 albedo;

void main() {
  facing = viewNormal * normal;
  albedo = color;
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
in vec3 facing;
in vec3 albedo;
out vec4 fragColor;

void main() {
  vec3 normal = normalize(facing);
  float key = max(dot(normal, normalize(vec3(0.1, 0.65, 0.75))), 0.0);
  float shine = pow(max(dot(normal, normalize(vec3(0.05, 0.4, 0.9))), 0.0), 50.0);
  float rim = pow(1.0 - abs(normal.z), 3.0) * max(normal.x + 0.3, 0.0);
  vec3 light = albedo * (vec3(0.22, 0.2, 0.24) + 0.85 * key) + 0.12 * shine + vec3(0.15, 0.25, 0.6) * rim;
  fragColor = vec4(pow(light, vec3(1.0 / 2.2)), 1.0);
}
