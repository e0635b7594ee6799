// std140 fixes where each member lies, so every program that declares this block can read the same buffer.
layout(std140) uniform Camera {
  mat4 view;       // from the world to camera space
  mat4 projection; // from camera space to clip space
};

const vec3 toSun = normalize(vec3(-0.45, 0.6, 0.66));
const vec3 horizon = vec3(0.42, 0.56, 0.7);

vec3 inHaze(vec3 color, float range) {
  return mix(horizon, color, exp(-0.00012 * range * range));
}
