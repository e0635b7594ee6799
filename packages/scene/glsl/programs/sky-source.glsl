#pragma once
// What an Environment was made from.
uniform sampler2D panorama;
uniform samplerCube cube;
// 0 for the studio, 1 for white, 2 for a panorama and 3 for a cube.
uniform int kind;

// A rectangle of light that faces the middle, with its half size at distance 1.
float softbox(vec3 direction, vec3 center, vec2 extent) {
  vec3 ahead = normalize(center), right = normalize(cross(ahead, vec3(0, 1, 0)));
  vec3 local = direction * mat3(right, cross(right, ahead), ahead);
  vec2 inside = 1.0 - smoothstep(extent - 0.04, extent + 0.04, abs(local.xy) / max(local.z, 1e-4));
  return inside.x * inside.y;
}

// Grey walls, with a key light, a fill, two rim lights and one overhead. A white ball in it is about as bright as 1.
vec3 studio(vec3 direction) {
  return vec3(
    mix(0.22, 0.45, smoothstep(-0.3, 0.5, direction.y)) +
    7.0 * softbox(direction, vec3(-0.6, 0.55, 0.7), vec2(0.3, 0.25)) +
    2.5 * softbox(direction, vec3(0.85, 0.2, 0.5), vec2(0.3, 0.4)) +
    4.0 * softbox(direction, vec3(0.6, 0.3, -0.8), vec2(0.14, 0.45)) +
    3.0 * softbox(direction, vec3(-0.8, 0.25, -0.6), vec2(0.14, 0.45)) +
    3.0 * softbox(direction, vec3(0, 1, -0.15), vec2(0.35, 0.2))
  );
}

vec3 sourceToward(vec3 direction) {
  direction = normalize(direction);
  vec2 uv = vec2(atan(direction.z, direction.x) / 6.2831853 + 0.5, acos(clamp(direction.y, -1.0, 1.0)) / 3.1415927);
  vec3 light = vec3(1);
  if (kind == 0) light = studio(direction);
  // A panorama that repeats would mix its poles.
  float edge = 0.5 / float(textureSize(panorama, 0).y);
  if (kind == 2) light = textureLod(panorama, vec2(uv.x, clamp(uv.y, edge, 1.0 - edge)), 0.0).rgb;
  if (kind == 3) light = textureLod(cube, direction, 0.0).rgb;
  return clamp(light, 0.0, 65504.0);
}
