#version 330
#include "../../shared/shine.glsl"
#include "../../shared/sphere-rays.glsl"

uniform mat4 projection;
uniform vec3 colors[4];
uniform bool byAttribute;
flat in vec4 sphere;
flat in int chosen;
in vec3 onCard;
out vec4 fragColor;

void main() {
  vec3 hit;
  if (!traceSphere(sphere, onCard, hit)) discard;
  vec3 color = colors[byAttribute ? chosen : gl_PrimitiveID % 4];
  fragColor = vec4(shine(color, hit, normalize(hit - sphere.xyz)), 1.0);
  gl_FragDepth = depthOf(hit, projection);
}
