// The renderer fills these by their names, although they are members of a block.
layout(std140) uniform Camera {
  mat4 view;
  mat4 projection;
  vec3 cameraPosition;
};

uniform vec3 toSun;

vec3 skyColor(vec3 direction) {
  float sunward = max(dot(direction, toSun), 0.0);
  vec3 horizon = mix(vec3(0.62, 0.34, 0.36), vec3(1.7, 0.75, 0.25), sunward * sunward);
  return mix(vec3(0.03, 0.07, 0.24), horizon, exp(-7.0 * max(direction.y, 0.0)));
}

// Light has no upper limit and a screen does: compress it, then gamma-encode.
vec4 toScreen(vec3 light) {
  return vec4(pow(1.0 - exp(-1.2 * light), vec3(1.0 / 2.2)), 1.0);
}
