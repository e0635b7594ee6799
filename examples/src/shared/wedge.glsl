#version 330

#pragma stage vertex
uniform mat4 modelView;
uniform mat4 projection;
in vec3 position;
out vec3 surface;

void main() {
  surface = (modelView * vec4(position, 1.0)).xyz;
  gl_Position = projection * vec4(surface, 1.0);
}

#pragma stage fragment
#include "facet.glsl"
uniform vec3 color;
uniform bool showDepth = false;
in vec3 surface;
out vec4 fragColor;

void main() {
  fragColor = vec4(showDepth ? vec3(gl_FragCoord.z) : shadeFacet(color, surface), 1.0);
}
