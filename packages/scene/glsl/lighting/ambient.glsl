#pragma once
#include "surface.glsl"

// Each mip level is blurred for a roughness. At 1, GGX's lobe is the cosine, so the last level lights matt surfaces too.
uniform samplerCube lightingEnvironment;

vec3 environmentLevel(vec3 direction, float level) {
  if (lighting.environment.w == 0.0) return vec3(0);
  return textureLod(lightingEnvironment, mat3(lighting.toEnvironment) * direction, level).rgb;
}

// A lobe's peak and its tail are both powers of its width, so two levels are mixed nearly as logarithms. A plain mix
// would show the narrow one's core in the wide one's halo.
vec3 environmentToward(vec3 direction, float roughness) {
  float level = lighting.environment.w * pow(clamp(roughness, 1e-6, 1.0), 2.0 / 3.0), below = floor(level);
  float share = below < 1.0 ? level * level * level : log2(level / below) / log2(1.0 + 1.0 / below);
  vec3 root = mix(sqrt(sqrt(environmentLevel(direction, below))), sqrt(sqrt(environmentLevel(direction, below + 1.0))), share);
  return lighting.environment.rgb * root * root * root * root;
}

// The square of the width that a normal's change across the pixel adds to its lobe.
float curving(vec3 normal) {
  vec3 across = dFdx(normal), down = dFdy(normal);
  return 0.01 * min(dot(across, across) + dot(down, down), 0.1);
}

// A rough surface's lobe leans from the mirror direction towards its normal, and is narrower from the side.
vec3 environmentMirrored(vec3 normal, vec3 toEye, float roughness, float curve) {
  float alpha = min(roughness * roughness, 1.0), cosine = clamp(dot(normal, toEye), 1e-3, 1.0);
  float width = alpha * pow(cosine, 0.35 * (1.0 - alpha));
  return environmentToward(mix(2.0 * cosine * normal - toEye, normal, smoothstep(0.0, 1.0, alpha)), sqrt(sqrt(width * width + curve)));
}

// What a lobe reflects after two bounces or more between its facets (Fdez-Agüera, 2019).
vec3 scattered(vec3 once, vec3 headOn, float edge, float lost) {
  vec3 average = mix(headOn, vec3(edge), 1.0 / 21.0);
  return lost * once * average / (1.0 - lost * average);
}

// All that needs no light source: the environment, ambient light, the surface's own, and what comes through it.
vec3 ambientLighting(Surface surface, Lobes lobes) {
  vec3 own = surface.emissive, even = lighting.ambient.rgb * surface.occlusion;
#ifndef SURFACE_LAYERS
  if (lighting.environment.w == 0.0) return own + surface.color * even;
#else
  float coatCurve = curving(surface.clearcoatNormal);
#endif
  float curve = curving(surface.normal);
  vec3 around = lighting.environment.rgb * environmentLevel(surface.normal, lighting.environment.w) * surface.occlusion;
  if (surface.phong.w > 0.0) {
    float alpha2 = 2.0 / (surface.phong.w + 2.0);
    vec3 highlight = surface.phong.rgb * min(4.0 * alpha2, 1.0) * environmentMirrored(surface.normal, lobes.toEye, sqrt(sqrt(alpha2)), curve);
    return own + surface.color * (even + around) + highlight * surface.occlusion;
  }

  vec3 albedo = albedos(lobes.eyeCosine, surface.roughness), bent = surface.normal;
  vec3 dielectric = surface.reflectance.rgb * albedo.x + surface.reflectance.w * albedo.y, metal = surface.color * albedo.x + albedo.y;
  float lost = 1.0 - albedo.x - albedo.y;
#ifdef SURFACE_LAYERS
  dielectric = mix(dielectric, lobes.dielectricFilm * (1.0 - lost), surface.iridescence);
  metal = mix(metal, lobes.metalFilm * (1.0 - lost), surface.iridescence);
  if (surface.anisotropy > 0.0) {
    float kept = 1.0 - surface.anisotropy * (1.0 - surface.roughness);
    bent = normalize(mix(cross(cross(lobes.bitangent, lobes.toEye), lobes.bitangent), bent, kept * kept * kept * kept));
  }
#endif
  vec3 dielectricRest = scattered(dielectric, surface.reflectance.rgb, surface.reflectance.w, lost);
  vec3 matt = surface.color * (1.0 - largest(dielectric + dielectricRest)) * (1.0 - surface.metallic);
  vec3 rest = mix(dielectricRest, scattered(metal, surface.color, 1.0, lost), surface.metallic);
  // A narrow lobe is less often blocked than the whole sky.
  float open = clamp(pow(lobes.eyeCosine + surface.occlusion, exp2(-16.0 * lobes.alpha - 1.0)) - 1.0 + surface.occlusion, 0.0, 1.0);
  vec3 sum = mix(dielectric, metal, surface.metallic) * open * environmentMirrored(bent, lobes.toEye, surface.roughness, curve) + rest * around;
#ifndef SURFACE_LAYERS
  return own + sum + matt * around + surface.color * even;
#else
  sum += matt * mix(around, surface.transmitted, surface.transmission) + surface.color * even * (1.0 - surface.transmission * (1.0 - surface.metallic));
  if (largest(surface.sheenColor) > 0.0)
    sum = sum * lobes.underSheen + surface.sheenColor / largest(surface.sheenColor) * (1.0 - lobes.underSheen) * (around + even);
  if (surface.clearcoat <= 0.0) return own + sum;
  return mix(own + sum, even + open * environmentMirrored(surface.clearcoatNormal, lobes.toEye, surface.clearcoatRoughness, coatCurve), lobes.coat);
#endif
}
