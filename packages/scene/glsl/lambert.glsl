#pragma once
#include "lights.glsl"

// The light that a matt surface sends back. Vectors are in view space, and normal has length 1.
vec3 lambert(vec3 albedo, vec3 position, vec3 normal) {
  vec3 sum = ambientLight;
  vec3 toLight;
  for (int index = 0; index < lightCount; index++) sum += incidentLight(index, position, normal, toLight);
  return albedo * sum;
}
