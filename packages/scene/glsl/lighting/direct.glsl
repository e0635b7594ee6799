#pragma once
#include "surface.glsl"

// GGX with height-correlated Smith masking, times π.
float ggx(float alpha, float alignment, float lightCosine, float eyeCosine) {
  float alpha2 = alpha * alpha, spread = mix(1.0, alpha2, min(alignment * alignment, 1.0));
  float masking = lightCosine * sqrt(mix(eyeCosine * eyeCosine, 1.0, alpha2)) + eyeCosine * sqrt(mix(lightCosine * lightCosine, 1.0, alpha2));
  return 0.5 * alpha2 / (spread * spread * masking);
}

#ifdef SURFACE_LAYERS
// The same with a width along each tangent. The vectors are in the surface's frame.
float anisotropicGgx(vec2 alpha, vec3 halfway, vec3 toLight, vec3 toEye) {
  vec3 stretched = halfway / vec3(alpha, 1);
  float spread = dot(stretched, stretched);
  float masking = toLight.z * length(toEye * vec3(alpha, 1)) + toEye.z * length(toLight * vec3(alpha, 1));
  return 0.5 / (alpha.x * alpha.y * spread * spread * masking);
}

// Estevez and Kulla's fibres with Neubelt's masking, times π.
float charlie(float roughness, float alignment, float lightCosine, float eyeCosine) {
  float power = 1.0 / max(roughness * roughness, 0.005);
  return (2.0 + power) * pow(max(1.0 - alignment * alignment, 1e-7), 0.5 * power) / (8.0 * mix(lightCosine, 1.0, eyeCosine));
}
#endif

// The share of a light from that way that the surface sends to the eye.
vec3 reflected(Surface surface, Lobes lobes, vec3 toLight) {
  float lightCosine = max(dot(surface.normal, toLight), 1e-4);
  vec3 halfway = toLight + lobes.toEye;
  halfway /= max(length(halfway), 1e-8);
  float alignment = dot(surface.normal, halfway), edge = grazing(dot(lobes.toEye, halfway));
  if (surface.phong.w > 0.0) return lightCosine * (surface.color + surface.phong.rgb * pow(max(alignment, 1e-8), surface.phong.w));

  float highlight = ggx(lobes.alpha, alignment, lightCosine, lobes.eyeCosine);
  vec3 dielectric = mix(surface.reflectance.rgb, surface.reflectance.www, edge), metal = mix(surface.color, vec3(1), edge);
  vec3 matt = surface.color;
#ifdef SURFACE_LAYERS
  if (surface.anisotropy > 0.0) {
    mat3 frame = mat3(lobes.tangent, lobes.bitangent, surface.normal);
    vec2 alpha = vec2(mix(lobes.alpha, 1.0, surface.anisotropy * surface.anisotropy), lobes.alpha);
    highlight = anisotropicGgx(alpha, halfway * frame, vec3((toLight * frame).xy, lightCosine), vec3((lobes.toEye * frame).xy, lobes.eyeCosine));
  }
  dielectric = mix(dielectric, lobes.dielectricFilm, surface.iridescence);
  metal = mix(metal, lobes.metalFilm, surface.iridescence);
  matt *= 1.0 - surface.transmission;
#endif
  vec3 share = mix(matt * (1.0 - largest(dielectric)) + dielectric * highlight, metal * highlight, surface.metallic);
#ifdef SURFACE_LAYERS
  if (largest(surface.sheenColor) > 0.0)
    share = share * lobes.underSheen + surface.sheenColor * charlie(surface.sheenRoughness, alignment, lightCosine, lobes.eyeCosine);
  if (surface.clearcoat > 0.0) {
    vec3 cosines = max(surface.clearcoatNormal * mat3(halfway, toLight, lobes.toEye), 1e-4);
    float alpha = max(surface.clearcoatRoughness * surface.clearcoatRoughness, 0.0025);
    return mix(share * lightCosine, vec3(ggx(alpha, cosines.x, cosines.y, cosines.z) * cosines.y), lobes.coat);
  }
#endif
  return share * lightCosine;
}
