#version 330
#include "atmosphere.glsl"

uniform vec3 lampPosition;
uniform vec3 albedo;
uniform vec3 glow = vec3(0.0);
in vec3 worldPosition;
in vec3 worldNormal;
out vec4 fragColor;

void main() {
  vec3 normal = normalize(worldNormal);
  vec3 toLamp = lampPosition - worldPosition;

  vec3 sun = vec3(1.9, 1.15, 0.65) * max(dot(normal, toSun), 0.0);
  vec3 lamp = vec3(16.0, 7.5, 2.2) * max(dot(normal, normalize(toLamp)), 0.0) / (1.0 + dot(toLamp, toLamp));
  vec3 ambient = mix(vec3(0.04, 0.04, 0.05), vec3(0.16, 0.2, 0.38), 0.5 + 0.5 * normal.y);

  vec3 ray = worldPosition - cameraPosition;
  float haze = 1.0 - exp(-0.00008 * dot(ray, ray));
  fragColor = toScreen(mix(glow + albedo * (sun + lamp + ambient), skyColor(normalize(ray)), haze));
}
