#version 330

#pragma stage vertex
uniform mat4 modelView;
uniform mat4 projection;
in vec3 position;
out vec3 surface;
out vec3 color;

void main() {
  // The indices stop at 5. Only the base vertex takes gl_VertexID beyond.
  color = gl_VertexID < 6 ? vec3(1.0, 0.36, 0.46) : vec3(0.42, 0.56, 1.0);
  surface = (modelView * vec4(position, 1.0)).xyz;
  gl_Position = projection * vec4(surface, 1.0);
}

#pragma stage fragment
#include "../../shared/facet.glsl"
in vec3 surface;
in vec3 color;
out vec4 fragColor;

void main() {
  fragColor = vec4(shadeFacet(color, surface), 1.0);
}
