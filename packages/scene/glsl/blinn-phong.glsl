#pragma once
#include "lights.glsl"

// Lambert with a highlight. Vectors are in view space, and normal and toEye have length 1.
vec3 blinnPhong(vec3 albedo, vec3 specular, float shininess, vec3 position, vec3 normal, vec3 toEye) {
  vec3 sum = albedo * ambientLight;
  vec3 toLight;
  for (int index = 0; index < lightCount; index++) {
    vec3 light = incidentLight(index, position, normal, toLight);
    vec3 halfway = toLight + toEye;
    // The floors keep a light straight behind the surface, and a shininess of 0, from giving NaN.
    float alignment = max(dot(normal, halfway) / max(length(halfway), 1e-8), 1e-8);
    sum += light * (albedo + specular * pow(alignment, shininess));
  }
  return sum;
}
