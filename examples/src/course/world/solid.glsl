#version 330
#include "common.glsl"

#pragma stage vertex
in vec3 position;
in mat4 model; // from a part's own space to the world
in vec3 color;
out vec3 viewPosition;
out vec3 tint;

void main() {
  tint = color;
  viewPosition = (view * model * vec4(position, 1.0)).xyz;
  gl_Position = projection * vec4(viewPosition, 1.0);
}

#pragma stage fragment
in vec3 viewPosition;
in vec3 tint;
out vec4 fragColor;

void main() {
  vec3 normal = normalize(cross(dFdx(viewPosition), dFdy(viewPosition)));
  float sunlit = max(dot(normal, mat3(view) * toSun), 0.0);
  vec3 color = tint * mix(vec3(0.42, 0.48, 0.64), vec3(1.15, 1.08, 0.98), sunlit);
  fragColor = vec4(inHaze(color, length(viewPosition)), 1.0);
}
