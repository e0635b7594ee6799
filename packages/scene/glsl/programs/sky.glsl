#version 330

#pragma stage vertex
uniform mat4 projection;
uniform mat3 viewNormal;
out vec3 toward;

void main() {
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
  gl_Position = vec4(corner, 1, 1);
  // Parallel rays would all show one colour, so an orthographic camera gets a narrow view.
  vec2 spread = projection[3][3] > 0.0 ? corner * vec2(projection[1][1] / projection[0][0], 1) * 0.2 : (corner + projection[2].xy) / vec2(projection[0][0], projection[1][1]);
  toward = vec3(spread, -1) * viewNormal;
}

#pragma stage fragment
#include "../lighting/ambient.glsl"
#include "../srgb.glsl"
#include "sky-source.glsl"
uniform bool linearOutput;
uniform float blur;
in vec3 toward;
out vec4 result;

void main() {
  vec3 light = blur > 0.0 ? environmentToward(toward * mat3(lighting.toEnvironment), blur) : lighting.environment.rgb * sourceToward(toward);
  result = vec4(linearOutput ? light : linearToSrgb(light), 1);
}
