// Light adds up in proportion, but a screen gives off about its input to the power of 2.2. This undoes that.
vec4 gammaEncode(vec3 light) {
  return vec4(pow(clamp(light, 0.0, 1.0), vec3(1.0 / 2.2)), 1.0);
}
