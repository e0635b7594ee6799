#version 330
const float near = 0.5;
const float far = 16.0;

#pragma stage vertex
uniform mat4 model;
uniform vec2 resolution;
uniform float fov;
uniform float divide;
uniform bool correctAspect;
in vec3 position;
in vec3 normal;
out vec3 facing;
out float depth;

// What the GPU will divide by: the distance ahead or, without perspective, the ball's distance for everything.
float divisor(float ahead) {
  return mix(4.0, ahead, divide);
}

void main() {
  vec3 place = (model * vec4(position, 1.0)).xyz;
  facing = mat3(model) * normal;
  depth = (-place.z - near) / (far - near);

  float zoom = 1.0 / tan(radians(fov) / 2.0);
  float aspect = correctAspect ? resolution.x / resolution.y : 1.0;
  gl_Position.x = place.x * zoom / aspect;
  gl_Position.y = place.y * zoom;
  gl_Position.z = mix(-divisor(near), divisor(far), depth); // −1 at near and 1 at far, once divided
  gl_Position.w = divisor(-place.z);
}

#pragma stage fragment
#include "../../shared/shade.glsl"
uniform vec3 color;
uniform vec3 backdrop;
in vec3 facing;
in float depth;
out vec4 fragColor;

void main() {
  fragColor = vec4(mix(shade(color, facing), backdrop, smoothstep(0.2, 0.85, depth)), 1.0);
}
