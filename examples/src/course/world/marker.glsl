#version 330
#include "common.glsl"

#pragma stage vertex
uniform float targetDistance;
in vec3 position;
out vec3 viewPosition;

// In camera space the target is always straight ahead, so this needs no view matrix.
void main() {
  viewPosition = 1.5 * position - vec3(0.0, 0.0, targetDistance);
  gl_Position = projection * vec4(viewPosition, 1.0);
}

#pragma stage fragment
#include "../../shared/shade.glsl"
in vec3 viewPosition;
out vec4 fragColor;

void main() {
  fragColor = vec4(shade(vec3(0.42, 0.56, 1.0), cross(dFdx(viewPosition), dFdy(viewPosition))), 1.0);
}
