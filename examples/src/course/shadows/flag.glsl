#version 330

#pragma stage vertex
uniform mat4 modelView;
uniform mat4 projection;
uniform mat3 viewNormal;
uniform float time;
in vec2 uv;
out vec2 onCloth;
out vec3 viewPosition;
out vec3 facing;

// The cloth is 2 by 1.2, and waves more the further it is from the pole.
void main() {
  onCloth = vec2(2.0, 1.2) * uv;
  float phase = 3.5 * onCloth.x - 3.0 * time;
  float slope = 0.12 * (sin(phase) + 3.5 * onCloth.x * cos(phase));
  facing = viewNormal * vec3(-slope, 0.0, 1.0);
  viewPosition = (modelView * vec4(onCloth, 0.12 * onCloth.x * sin(phase), 1.0)).xyz;
  gl_Position = projection * vec4(viewPosition, 1.0);
}

#pragma stage fragment
#include "@biprism/scene/glsl/lighting.glsl"

uniform bool linearOutput;
uniform vec3 color;
in vec2 onCloth;
in vec3 viewPosition;
in vec3 facing;
out vec4 fragColor;

void main() {
  vec3 normal = normalize(faceforward(facing, viewPosition, facing));
  fragColor = vec4(encodeLight(shade(surfaceOf(color, normal, 0.8, viewPosition)), linearOutput), 1.0);
  // A round hole and a swallow's tail. The shadow gets both.
  if (distance(onCloth, vec2(0.7, 0.6)) < 0.33 || onCloth.x > 1.45 + abs(onCloth.y - 0.6)) discard;
}
