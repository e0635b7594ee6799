#version 330

#pragma stage vertex
#include "../../shared/surface.vert"

#pragma stage fragment
#include "../../shared/gamma.glsl"
#include "lamps.glsl"
in vec3 worldPosition;
in vec3 worldNormal;
out vec4 fragColor;

void main() {
  fragColor = gammaEncode(lightAt(worldPosition, normalize(worldNormal)));
}
