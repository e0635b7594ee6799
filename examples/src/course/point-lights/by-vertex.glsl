#version 150

#pragma stage vertex
#include "lamps.glsl"
uniform mat4 model;
uniform mat4 viewProjection;
in vec3 position;
in vec3 normal;
out vec3 light;

void main() {
  vec4 place = model * vec4(position, 1.0);
  light = lightAt(place.xyz, mat3(model) * normal);
  gl_Position = viewProjection * place;
}

#pragma stage fragment
#include "../../shared/gamma.glsl"
in vec3 light;
out vec4 fragColor;

void main() {
  fragColor = gammaEncode(light);
}
