#version 330
// Nothing here knows of joints: position and normal arrive already posed.

#pragma stage vertex
uniform mat4 modelView;
uniform mat4 projection;
uniform mat3 viewNormal;
in vec3 position;
in vec3 normal;
in vec3 color;
out vec3 viewPosition;
out vec3 facing;
out vec3 albedo;

void main() {
  facing = viewNormal * normal;
  albedo = color;
  viewPosition = (modelView * vec4(position, 1.0)).xyz;
  gl_Position = projection * vec4(viewPosition, 1.0);
}

#pragma stage fragment
#include "@biprism/scene/glsl/lighting.glsl"

in vec3 viewPosition;
in vec3 facing;
in vec3 albedo;
out vec4 fragColor;

void main() {
  vec3 normal = normalize(facing);
  Surface surface = surfaceOf(albedo, normal, 0.5, viewPosition);
  float rim = pow(1.0 - abs(normal.z), 3.0) * max(normal.x + 0.3, 0.0);
  surface.emissive = vec3(0.15, 0.25, 0.6) * rim;
  fragColor = vec4(linearToSrgb(shade(surface)), 1.0);
}
