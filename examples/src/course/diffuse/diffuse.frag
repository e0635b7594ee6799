#version 330
#pragma link "../../shared/surface.vert"
#include "../../shared/gamma.glsl"

uniform vec3 toSun;
uniform float sun;
uniform float ambient;
uniform vec3 albedo;
uniform bool showNormals;
in vec3 worldNormal;
out vec4 fragColor;

void main() {
  // A blend of two directions is shorter than either, so its length is restored to 1.
  vec3 normal = normalize(worldNormal);

  // For directions of length 1, the dot product is the cosine of the angle between them.
  float facing = max(dot(normal, toSun), 0.0);
  vec3 light = albedo * (sun * facing + ambient);
  fragColor = showNormals ? vec4(0.5 + 0.5 * normal, 1.0) : gammaEncode(light);
}
