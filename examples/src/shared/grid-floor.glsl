#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
in vec3 position;
out vec2 place;

void main() {
  place = position.xz;
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
#include "grid.glsl"

in vec2 place;
out vec4 fragColor;

void main() {
  fragColor = faded(gridColor(place), place);
}
