#version 330
#include "common.glsl"

// With no vertex stage, this covers the picture. It runs the camera's matrices backwards, to find each pixel's ray.
#pragma stage fragment
in vec2 uv;
out vec4 fragColor;

void main() {
  mat3 toWorld = transpose(mat3(view));
  vec3 eye = toWorld * -view[3].xyz;
  vec3 ray = normalize(toWorld * vec3((2.0 * uv - 1.0) / vec2(projection[0][0], projection[1][1]), -1.0));

  float range = eye.y / max(-ray.y, 0.0001);
  vec2 ground = (eye + range * ray).xz;
  float beyondRoad = length(vec2(ground.x, min(ground.y - 9.0, 0.0))) - 2.2;
  vec3 land = mix(vec3(0.5, 0.48, 0.44), vec3(0.12, 0.3, 0.3), smoothstep(0.0, 0.002 * range, beyondRoad));
  vec3 sky = mix(vec3(0.1, 0.17, 0.36), horizon, exp(-6.0 * max(ray.y, 0.0)));
  fragColor = vec4(ray.y < 0.0 ? inHaze(land, range) : sky, 1.0);
}
