#pragma once
#include "../srgb.glsl"

uniform bool linearOutput;
// Without blending, alpha must not let the page show through.
uniform bool blended;
out vec4 result;

void writeColor(vec3 light, float opacity) {
  result = vec4(mix(linearToSrgb(light), light, bvec3(linearOutput)), blended ? opacity : 1.0);
}
