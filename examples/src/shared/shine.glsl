// A glossy surface under a lamp at the camera's upper left. The position and the unit normal are in camera space.
vec3 shine(vec3 color, vec3 position, vec3 normal) {
  vec3 toLamp = normalize(vec3(-0.5, 0.75, 0.45));
  vec3 halfway = normalize(toLamp - normalize(position));
  float lit = max(dot(normal, toLamp), 0.0);
  return color * (0.36 + 0.08 * normal.y + 0.62 * lit) + 0.45 * pow(max(dot(normal, halfway), 1e-4), 60.0);
}
