#pragma once

// The scene's light nodes, in view space. The renderer fills this in.
layout(std140) uniform Lights {
  vec3 ambientLight;
  int lightCount;
  // A position with w = 1, or the unit vector towards a directional light with w = 0.
  vec4 lightPlaces[8];
  // Colour times intensity, with 1 / range² in w.
  vec4 lightColors[8];
};

// The light that falls from one source on a surface with this unit normal. toLight is a unit vector.
vec3 incidentLight(int index, vec3 position, vec3 normal, out vec3 toLight) {
  vec4 place = lightPlaces[index];
  vec4 light = lightColors[index];
  // A directional light is always at distance 1, so one formula serves both kinds.
  vec3 offset = place.xyz - position * place.w;
  float squared = max(dot(offset, offset), 1e-8);
  float reach = squared * light.w;
  toLight = offset * inversesqrt(squared);
  return light.rgb * (max(dot(normal, toLight), 0.0) * max(1.0 - reach * reach, 0.0) / squared);
}
