#pragma once
#include "card.glsl"

// The span of the part of the unit ball that lies beyond a plane, whose normal has length 1.
vec2 clippedSpan(vec4 x, vec4 w, vec4 near) {
  if (near.w >= 1.0) return span(x, w);
  // The cut is a disc, which is a flattened ball.
  mat3 flatten = (mat3(1) - outerProduct(near.xyz, near.xyz)) * sqrt(1.0 - near.w * near.w);
  vec4 middle = vec4(-near.w * near.xyz, 1);
  vec2 range = span(vec4(flatten * x.xyz, dot(x, middle)), vec4(flatten * w.xyz, dot(w, middle)));

  // The outline reaches further wherever a tangent plane touches beyond the cut.
  float size = length(w);
  x /= size;
  w /= size;
  vec4 cone = vec4(1, 1, 1, -1);
  float a = dot(w * cone, w);
  float b = dot(x * cone, w);
  float c = dot(x * cone, x);
  if (b * b <= a * c) return range;
  float q = b + (b < 0.0 ? -1.0 : 1.0) * sqrt(b * b - a * c);
  for (int side = 0; side < 2; side++) {
    vec2 ratio = side == 0 ? vec2(q, a) : vec2(c, q);
    vec4 plane = x * ratio.y - w * ratio.x;
    if (abs(ratio.y) > 1e-12 && dot(near.xyz, plane.xyz) * sign(plane.w) < near.w * abs(plane.w)) {
      range = vec2(min(range.x, ratio.x / ratio.y), max(range.y, ratio.x / ratio.y));
    }
  }
  return range;
}

// Places the smallest upright card that covers a sphere, whose centre is in clip space.
void placeSphereCard(vec4 center, float radius) {
  mat4 rows = modelViewProjection * radius;
  rows[3] = center;
  rows = transpose(rows);
  vec4 near = rows[3] + rows[2];
  hideCard();
  if (radius <= 0.0 || near.w <= -length(near.xyz)) return;
  near /= length(near.xyz);
  vec2 xs = clippedSpan(rows[0], rows[3], near) * 0.5 + 0.5;
  vec2 ys = clippedSpan(rows[1], rows[3], near) * 0.5 + 0.5;
  placeCard(vec2(xs.x, ys.x) * viewportSize, vec2(xs.y, ys.y) * viewportSize);
}
