// Just enough shading to show a shape, from a normal in camera space. The part on illumination does it properly.
vec3 shade(vec3 color, vec3 normal) {
  float facing = dot(normalize(normal), normalize(vec3(-0.45, 0.7, 0.55)));
  return color * (0.62 + 0.4 * facing);
}
