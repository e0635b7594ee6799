#version 330
#include "common.glsl"

#pragma stage vertex
in vec3 position;
in mat4 model;
out vec3 viewPosition;

// A shadow on level ground is the thing itself, with each vertex slid along the sun's ray until its height is 0.
void main() {
  vec3 place = (model * vec4(position, 1.0)).xyz;
  place -= toSun * place.y / toSun.y;
  viewPosition = (view * vec4(place, 1.0)).xyz;
  gl_Position = projection * vec4(viewPosition, 1.0);
}

#pragma stage fragment
in vec3 viewPosition;
out vec4 fragColor;

void main() {
  fragColor = vec4(inHaze(vec3(0.06, 0.16, 0.22), length(viewPosition)), 1.0);
}
