#version 330
#include "@biprism/scene/glsl/lambert.glsl"
#include "@biprism/scene/glsl/srgb.glsl"

in vec3 viewPosition;
in vec3 surfaceNormal;
in vec2 facePosition;

uniform vec3 paint;
uniform float frameWidth = 0.15;

out vec4 color;

void main() {
  float toEdge = 1.0 - max(abs(facePosition.x), abs(facePosition.y));
  vec3 albedo = paint * mix(0.3, 1.0, smoothstep(0.0, 0.02, toEdge - frameWidth));
  color = vec4(linearToSrgb(lambert(albedo, viewPosition, normalize(surfaceNormal))), 1.0);
}
