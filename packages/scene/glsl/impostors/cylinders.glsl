#version 330
uniform bool roundCaps;

#pragma stage vertex
#include "center.glsl"
#include "cylinder-card.glsl"
in vec3 position;
in vec3 end;
in float radius;
in float material;
in float endMaterial;
// A unit vector, and half the length.
flat out vec4 spine;
flat out vec3 radiusAndMaterials;

void main() {
  passCenter((position + end) / 2.0);
  float halfLength = distance(position, end) / 2.0;
  spine = vec4(halfLength > 0.0 ? normalize(end - position) : vec3(0, 0, 1), halfLength);
  radiusAndMaterials = vec3(radius, material, endMaterial < 0.0 ? material : endMaterial);
  placeCylinderCard(clipCenter, spine.xyz, halfLength, radius, roundCaps);
}

#pragma stage fragment
#include "pixel.glsl"
#include "solid.glsl"
flat in vec4 spine;
flat in vec3 radiusAndMaterials;

void main() {
  // Lengths here are in radii.
  float radius = radiusAndMaterials.x;
  float reach = spine.w / radius;
  vec3 axis = spine.xyz;
  vec3 origin;
  vec3 direction = sightLine(screenPoint(), clipCenter, origin);
  origin /= radius;

  // Seen along its axis, an endless tube is a circle. The floor gives a ray along the axis an endless stay in it.
  float height = dot(origin, axis);
  float rise = dot(direction, axis);
  vec3 start = origin - axis * height;
  vec3 drift = direction - axis * rise;
  float speed = max(dot(drift, drift), 1e-16);
  float nearest = -dot(start, drift) / speed;
  vec3 closest = start + drift * nearest;
  float inside = 1.0 - dot(closest, closest);
  if (inside < 0.0) discard;
  float stay = sqrt(inside / speed);
  float entry = nearest - stay;
  vec3 outward = closest - drift * stay;
  float level = height + rise * entry;

  if (abs(level) >= reach) {
    // It enters the tube beyond an end, so that end's cap is the only way in.
    float which = sign(level);
    level = which * reach;
    vec3 fromEnd = origin - axis * level;
    if (roundCaps) {
      fromEnd -= direction * dot(fromEnd, direction);
      inside = 1.0 - dot(fromEnd, fromEnd);
      if (inside < 0.0) discard;
      outward = fromEnd - direction * sqrt(inside);
      closest = outward;
    } else {
      if (rise * which > -1e-8 || reach == 0.0) discard;
      closest = start + drift * ((level - height) / rise);
      if (dot(closest, closest) > 1.0) discard;
      outward = axis * which;
    }
  } else closest = outward;
  vec3 hit = closest + axis * level;
  writeSurface(hit * radius, outward, dot(hit, axis) < 0.0 ? radiusAndMaterials.y : radiusAndMaterials.z);
}
