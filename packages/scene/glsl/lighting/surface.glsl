#pragma once
#include "block.glsl"

// Define SURFACE_LAYERS before the include for the members that glTF's extensions add.
struct Surface {
  vec3 position, normal, color, emissive;
  float metallic, roughness, occlusion;
  // What a surface that is no metal reflects head on, and in w at a grazing angle.
  vec4 reflectance;
  // With a shininess above 0 in w, Blinn-Phong's highlight of this colour replaces the model below.
  vec4 phong;
#ifdef SURFACE_LAYERS
  float clearcoat, clearcoatRoughness;
  vec3 clearcoatNormal;
  vec3 sheenColor;
  float sheenRoughness;
  float anisotropy;
  vec3 anisotropyDirection;
  // The film's thickness is in nanometres.
  float iridescence, iridescenceIor, iridescenceThickness;
  float transmission;
  // The light that comes through from behind.
  vec3 transmitted;
#endif
};

// A surface that is no metal, like paint or plastic. The normal has length 1.
Surface surfaceOf(vec3 color, vec3 normal, float roughness, vec3 position) {
  return Surface(position, normal, color, vec3(0), 0.0, roughness, 1.0, vec4(0.04, 0.04, 0.04, 1), vec4(0)
#ifdef SURFACE_LAYERS
    , 0.0, 0.0, normal, vec3(0), 0.0, 0.0, vec3(1, 0, 0), 0.0, 1.3, 400.0, 0.0, vec3(0)
#endif
  );
}

// By the root of the eye's cosine, and roughness: GGX's albedo as a scale and a bias on Schlick's term; and sheen's.
uniform sampler2D lightingAlbedos;

vec3 albedos(float eyeCosine, float roughness) {
  return textureLod(lightingAlbedos, (vec2(sqrt(eyeCosine), roughness) * 31.0 + 0.5) / 32.0, 0.0).rgb;
}

float grazing(float cosine) {
  float rest = clamp(1.0 - cosine, 0.0, 1.0), squared = rest * rest;
  return squared * squared * rest;
}

float largest(vec3 color) { return max(max(color.r, color.g), color.b); }

// What all lights share.
struct Lobes {
  vec3 toEye;
  float eyeCosine;
  // GGX's width. A perfect mirror would show a light that has no area nowhere.
  float alpha;
#ifdef SURFACE_LAYERS
  // What the film reflects, over a dielectric and over a metal.
  vec3 dielectricFilm, metalFilm;
  // The shares that the clear coat takes, and that sheen leaves.
  float coat, underSheen;
  vec3 tangent, bitangent;
#endif
};

#ifdef SURFACE_LAYERS
// Airy's sum for a film on a base, to the second order. Each channel is a band of wavelengths, so its fringes fade.
vec3 thinFilm(vec3 base, float ior, float thickness, float cosine) {
  ior = mix(1.0, ior, smoothstep(0.0, 30.0, thickness));
  float inside = sqrt(max(1.0 - (1.0 - cosine * cosine) / (ior * ior), 0.0));
  float top = mix((ior - 1.0) * (ior - 1.0) / ((ior + 1.0) * (ior + 1.0)), 1.0, grazing(cosine)) * smoothstep(0.0, 30.0, thickness);
  vec3 root = sqrt(clamp(base, 0.0, 0.9999)), baseIor = (1.0 + root) / (1.0 - root), amplitude = (baseIor - ior) / (baseIor + ior);
  vec3 bottom = mix(amplitude * amplitude, vec3(1), grazing(inside));
  vec3 turns = 2.0 * ior * thickness * inside / vec3(610, 545, 455);
  // A reflection off a denser medium turns the phase by half.
  vec3 ratio = sqrt(top * bottom) * sign(amplitude), fade = exp(-turns * turns * vec3(0.05, 0.06, 0.045));
  vec3 through = (1.0 - top) * (1.0 - top) * bottom / max(1.0 - top * bottom, 1e-5);
  vec3 fringes = ratio * fade * (cos(6.2831853 * turns) - ratio * cos(12.566371 * turns) * fade * fade * fade);
  return clamp(top + through + 2.0 * (1.0 - top - through) * fringes, 0.0, 1.0);
}
#endif

Lobes lobesOf(Surface surface) {
  Lobes lobes;
  lobes.toEye = normalize(mix(-surface.position, vec3(0, 0, 1), lighting.projection[3][3]));
  lobes.eyeCosine = clamp(dot(surface.normal, lobes.toEye), 1e-4, 1.0);
  lobes.alpha = max(surface.roughness * surface.roughness, 0.0025);
#ifdef SURFACE_LAYERS
  lobes.dielectricFilm = lobes.metalFilm = vec3(0);
  if (surface.iridescence > 0.0) {
    lobes.dielectricFilm = thinFilm(surface.reflectance.rgb, surface.iridescenceIor, surface.iridescenceThickness, lobes.eyeCosine);
    lobes.metalFilm = thinFilm(surface.color, surface.iridescenceIor, surface.iridescenceThickness, lobes.eyeCosine);
  }
  lobes.coat = surface.clearcoat * mix(0.04, 1.0, grazing(abs(dot(surface.clearcoatNormal, lobes.toEye))));
  lobes.underSheen = 1.0;
  if (largest(surface.sheenColor) > 0.0)
    lobes.underSheen -= largest(surface.sheenColor) * albedos(lobes.eyeCosine, surface.sheenRoughness).b;
  lobes.bitangent = cross(surface.normal, surface.anisotropyDirection);
  lobes.bitangent /= max(length(lobes.bitangent), 1e-8);
  lobes.tangent = cross(lobes.bitangent, surface.normal);
#endif
  return lobes;
}
