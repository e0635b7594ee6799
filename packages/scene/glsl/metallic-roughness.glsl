#pragma once
#include "lights.glsl"

// glTF's model (GGX, height-correlated Smith, Schlick), times π so that a light is as bright as it is in lambert().
// Vectors are in view space, and normal and toEye have length 1. occlusion scales the ambient light.
vec3 metallicRoughness(vec3 albedo, float metallic, float roughness, float occlusion, vec3 position, vec3 normal, vec3 toEye) {
  // A perfect mirror would show a light that has no area nowhere.
  float alpha2 = pow(max(roughness, 0.05), 4.0);
  float eyeCosine = max(dot(normal, toEye), 1e-4);
  vec3 sum = albedo * ambientLight * occlusion;
  vec3 toLight;
  for (int index = 0; index < lightCount; index++) {
    vec3 light = incidentLight(index, position, normal, toLight);
    vec3 halfway = toLight + toEye;
    halfway /= max(length(halfway), 1e-8);
    float lightCosine = max(dot(normal, toLight), 1e-4);
    float alignment = dot(normal, halfway);
    float spread = mix(1.0, alpha2, min(alignment * alignment, 1.0));
    float masking = lightCosine * sqrt(mix(eyeCosine * eyeCosine, 1.0, alpha2)) +
      eyeCosine * sqrt(mix(lightCosine * lightCosine, 1.0, alpha2));
    vec3 highlight = vec3(0.5 * alpha2 / (spread * spread * masking));
    float grazing = pow(max(1.0 - dot(toEye, halfway), 1e-8), 5.0);
    vec3 dielectric = mix(albedo, highlight, mix(0.04, 1.0, grazing));
    sum += light * mix(dielectric, highlight * mix(albedo, vec3(1), grazing), metallic);
  }
  return sum;
}
