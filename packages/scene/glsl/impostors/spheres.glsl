#version 330

#pragma stage vertex
#include "center.glsl"
#include "sphere-card.glsl"
in vec3 position;
in float radius;
in float material;
flat out vec2 radiusAndMaterial;

void main() {
  passCenter(position);
  radiusAndMaterial = vec2(radius, material);
  placeSphereCard(clipCenter, radius);
}

#pragma stage fragment
#include "pixel.glsl"
#include "solid.glsl"
flat in vec2 radiusAndMaterial;

void main() {
  vec3 origin;
  vec3 direction = sightLine(screenPoint(), clipCenter, origin);
  origin /= radiusAndMaterial.x;
  float inside = 1.0 - dot(origin, origin);
  if (inside < 0.0) discard;
  vec3 outward = origin - direction * sqrt(inside);
  writeSurface(outward * radiusAndMaterial.x, outward, radiusAndMaterial.y);
}
