#version 330

#pragma stage vertex
#include "card.glsl"
uniform bool inPixels;
in vec3 position;
in float radius;
in float width;
in vec3 color;
in float opacity;
// The centre, the outer radius and the inner one, in pixels.
flat out vec4 ring;
flat out vec4 tint;

void main() {
  vec4 center = modelViewProjection * vec4(position, 1);
  tint = vec4(color, opacity);
  hideCard();
  if (abs(center.z) > center.w || center.w <= 0.0) return;
  vec2 radii = width > 0.0 ? radius + vec2(width, -width) / 2.0 : vec2(radius, 0);
  ring = vec4((center.xy / center.w * 0.5 + 0.5) * viewportSize, radii * (inPixels ? 1.0 : pixelsPerUnit() / center.w));
  placeCard(ring.xy - ring.z - 0.5, ring.xy + ring.z + 0.5);
  gl_Position.z = center.z / center.w;
}

#pragma stage fragment
#include "coverage.glsl"
#include "output.glsl"
#include "pixel.glsl"
flat in vec4 ring;
flat in vec4 tint;

void main() {
  vec2 offset = ring.xy - pixelCenter();
  float coverage = discCoverage(offset, ring.z) - discCoverage(offset, ring.w);
  if (coverage <= 0.0) discard;
  writeColor(tint.rgb, tint.a * coverage);
}
