#pragma once
// For the vertex stage of a lit impostor.
#include "view.glsl"

flat out vec4 clipCenter;
flat out vec3 viewCenter;

void passCenter(vec3 center) {
  clipCenter = modelViewProjection * vec4(center, 1);
  viewCenter = (modelView * vec4(center, 1)).xyz;
}
