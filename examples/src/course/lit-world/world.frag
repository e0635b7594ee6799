#version 330
#include "@biprism/scene/glsl/lighting.glsl"

uniform bool linearOutput;
uniform vec3 albedo;
uniform vec3 glow = vec3(0.0);
uniform float roughness = 0.9;
uniform float metallic = 0.0;
in vec3 worldPosition;
in vec3 viewPosition;
in vec3 facing;
out vec4 fragColor;

void main() {
  // Waves that bend each other, so that no large face has one flat colour.
  vec3 waves = sin(0.9 * worldPosition + 2.0 * sin(0.7 * worldPosition.zxy));
  Surface surface = surfaceOf(albedo * (1.0 + 0.08 * dot(waves, vec3(1.0))), normalize(facing), roughness, viewPosition);
  surface.metallic = metallic;
  surface.emissive = glow;
  fragColor = vec4(encodeLight(shade(surface), linearOutput), 1.0);
}
