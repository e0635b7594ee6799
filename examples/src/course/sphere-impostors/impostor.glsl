#version 330
#include "../../shared/sphere-rays.glsl"
uniform mat4 projection;
uniform bool traced;

#pragma stage vertex
uniform mat4 modelView;
in vec2 corner;
flat out vec4 sphere;
out vec3 onCard;

void main() {
  // The node's position is the centre, and its scale the radius.
  sphere = vec4(modelView[3].xyz, length(modelView[0].xyz));
  onCard = traced ? cardCorner(sphere, corner) : sphere.xyz + vec3(corner * sphere.w, 0.0);
  gl_Position = projection * vec4(onCard, 1.0);
}

#pragma stage fragment
#include "../../shared/shine.glsl"
uniform vec3 color;
uniform bool trueDepth;
flat in vec4 sphere;
in vec3 onCard;
out vec4 fragColor;

void main() {
  vec3 hit;
  if (traced) {
    if (!traceSphere(sphere, onCard, hit)) discard;
  } else {
    // Keep a disc of the card, and lift it straight out of the screen.
    vec2 offset = onCard.xy - sphere.xy;
    float inside = sphere.w * sphere.w - dot(offset, offset);
    if (inside < 0.0) discard;
    hit = onCard + vec3(0.0, 0.0, sqrt(inside));
  }
  fragColor = vec4(shine(color, hit, normalize(hit - sphere.xyz)), 1.0);
  gl_FragDepth = depthOf(trueDepth ? hit : onCard, projection);
}
