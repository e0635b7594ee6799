// Shades a flat face without normals: how the position changes between pixels gives the face's plane.
vec3 shadeFacet(vec3 color, vec3 viewPosition) {
  vec3 normal = normalize(cross(dFdx(viewPosition), dFdy(viewPosition)));
  vec3 toLight = normalize(vec3(-2.0, 3.0, -1.0) - viewPosition);
  return color * (0.42 + 0.64 * max(dot(normal, toLight), 0.0));
}
