#version 330
// One line of sight, that through the centre, serves the whole sphere.

#pragma stage vertex
#include "center.glsl"
in vec3 position;
in float radius;
in float material;
flat out vec2 radiusAndMaterial;
flat out vec3 sight;
out vec3 onDisc;

void main() {
  passCenter(position);
  radiusAndMaterial = vec2(radius, material);
  gl_Position = vec4(0, 0, 2, 1);
  if (clipCenter.w <= 0.0) return;
  vec3 origin;
  sight = sightLine(clipCenter.xy / clipCenter.w, clipCenter, origin);
  // Turned to the eye and not to the screen, so that it is as oval at the screen's edge as a sphere is.
  vec3 side = perpendicular(sight);
  onDisc = mat2x3(side, cross(sight, side)) * (vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0);
  gl_Position = clipCenter + modelViewProjection * vec4(onDisc * radius, 0);
  // The near and far planes must cut the surface, not the card.
  gl_Position.z = 0.0;
}

#pragma stage fragment
#include "solid.glsl"
flat in vec2 radiusAndMaterial;
flat in vec3 sight;
in vec3 onDisc;

void main() {
  float inside = 1.0 - dot(onDisc, onDisc);
  if (inside < 0.0) discard;
  vec3 outward = onDisc - sight * sqrt(inside);
  writeSurface(outward * radiusAndMaterial.x, outward, radiusAndMaterial.y);
}
