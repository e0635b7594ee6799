#version 330

#pragma stage vertex
uniform mat4 modelView;
uniform mat4 projection;
in vec3 position;
in vec3 normal;
out vec3 viewPosition;
out vec3 viewNormal;

void main() {
  viewPosition = (modelView * vec4(position, 1.0)).xyz;
  viewNormal = mat3(modelView) * normal;
  gl_Position = projection * vec4(viewPosition, 1.0);
}

#pragma stage fragment
#include "../../shared/shade.glsl"
uniform vec3 color;
uniform float near = 0.0;
in vec3 viewPosition;
in vec3 viewNormal;
out vec4 fragColor;

void main() {
  vec3 shaded = gl_FrontFacing ? shade(color, viewNormal) : 0.5 * shade(color, -viewNormal);

  // Hatches what is nearer than the near plane. Without clamping, no such fragment exists.
  float hatch = smoothstep(0.3, 0.7, sin(40.0 * (viewPosition.x + viewPosition.y)));
  if (-viewPosition.z < near) shaded *= 1.0 - 0.25 * hatch;
  fragColor = vec4(shaded, 1.0);
}
