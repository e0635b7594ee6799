#version 330

#pragma stage vertex
uniform mat4 modelView;
uniform mat4 projection;
uniform mat3 viewNormal;
in vec3 position;
out vec2 place;
out vec3 viewPosition;
out vec3 up;

void main() {
  place = position.xz;
  up = viewNormal[1];
  viewPosition = (modelView * vec4(position, 1.0)).xyz;
  gl_Position = projection * vec4(viewPosition, 1.0);
}

#pragma stage fragment
#include "@biprism/scene/glsl/lighting.glsl"
#include "../../shared/grid.glsl"

in vec2 place;
in vec3 viewPosition;
in vec3 up;
out vec4 fragColor;

void main() {
  Surface surface = surfaceOf(srgbToLinear(gridColor(place)), normalize(up), 1.0, viewPosition);
  // So dark a floor would otherwise show more sheen than colour.
  surface.reflectance = vec4(0.0);
  fragColor = faded(linearToSrgb(shade(surface)), place);
}
