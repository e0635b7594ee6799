#version 330
#include "../../shared/shade.glsl"

uniform vec3 color;
in vec3 viewPosition;
out vec4 fragColor;

void main() {
  fragColor = vec4(shade(color, cross(dFdx(viewPosition), dFdy(viewPosition))), 1.0);
}
