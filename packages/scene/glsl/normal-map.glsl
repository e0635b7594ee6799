#pragma once

// Tilts a unit normal by a normal map's vector, whose x points to rising u and y to falling v, as in glTF.
// The frame comes from derivatives, so the mesh needs no tangents. For fragment shaders only.
vec3 tiltNormal(vec3 normal, vec3 tilt, vec3 position, vec2 uv) {
  vec3 acrossY = cross(dFdy(position), normal);
  vec3 acrossX = cross(normal, dFdx(position));
  mat2x3 frame = mat2x3(acrossY, acrossX) * transpose(mat2(dFdx(uv), dFdy(uv))) * sign(dot(acrossY, dFdx(position)));
  return normalize(frame * (tilt.xy * vec2(1, -1) / max(vec2(length(frame[0]), length(frame[1])), 1e-30)) + normal * tilt.z);
}
