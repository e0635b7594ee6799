#pragma once
// All of the scene's lighting for a fragment shader: lights, shadows, the environment and fog. docs/lighting.md gives
// the model. Vectors are in view space, and light is in units in which a white surface under an intensity of 1 is 1.
#include "lighting/ambient.glsl"
#include "lighting/direct.glsl"
#include "lighting/lamps.glsl"
#include "lighting/shadows.glsl"
#include "srgb.glsl"

vec3 throughFog(vec3 light, vec3 position) {
  float range = lighting.projection[3][3] > 0.0 ? -position.z : length(position);
  return mix(lighting.fog.rgb, light, exp(-lighting.fog.w * max(range - lighting.fogStart, 0.0)));
}

// The linear light that reaches the eye from a surface. Call it outside any branch, as it takes derivatives.
vec3 shade(Surface surface) {
  vec3 position = surface.position;
  Lobes lobes = lobesOf(surface);
  // The triangle's own plane, which is what a shadow map holds.
  vec3 facet = cross(dFdx(position), dFdy(position));
  vec3 sum = ambientLighting(surface, lobes);
  for (int index = 0; index < lighting.sunCount; index++) {
    vec4 toward = lighting.suns[2 * index];
    if (dot(toward.xyz, surface.normal) <= 0.0) continue;
    vec3 light = lighting.suns[2 * index + 1].rgb * reflected(surface, lobes, toward.xyz);
    sum += toward.w < 0.0 ? light : light * sunShadow(int(toward.w), position, facet, toward.xyz);
  }
  LampSearch search = lampsNear(position);
  Lamp lamp;
  while (nextLamp(search, position, lamp)) {
    if (lamp.falloff <= 0.0 || dot(lamp.toward, surface.normal) <= 0.0) continue;
    vec3 light = lamp.color * lamp.falloff * reflected(surface, lobes, lamp.toward);
    sum += lamp.shadow < 0 ? light : light * lampShadow(lamp.shadow, position, facet, lamp.toward);
  }
  return throughFog(sum, position);
}

// Linear light as a target takes it. The renderer sets `uniform bool linearOutput` for the second argument.
vec3 encodeLight(vec3 light, bool isLinear) { return isLinear ? light : linearToSrgb(light); }
