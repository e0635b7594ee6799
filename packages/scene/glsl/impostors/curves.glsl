#version 330
// In perspective a quadratic Bézier curve is a rational one, so all of this is done on points of clip space.

#pragma stage vertex
#include "turned-card.glsl"
uniform bool inPixels;
in vec3 position;
in vec3 control;
in vec3 end;
in float width;
in vec3 color;
in float opacity;
// The three points, with x / w and y / w in pixels from the viewport's middle.
flat out mat3x4 points;
// Half the width is x + y / w pixels.
flat out vec2 halfWidth;
flat out vec4 tint;

// Where a curve first passes the near plane, given how far beyond it each point lies. 1 if it never does.
float firstSeen(vec3 beyond) {
  if (beyond.x >= 0.0) return 0.0;
  float square = beyond.y * beyond.y - beyond.x * beyond.z;
  float divisor = beyond.y - beyond.x + sqrt(max(square, 0.0));
  return square > 0.0 && divisor > -beyond.x ? -beyond.x / divisor : 1.0;
}

// The weights of the point at s if t is the same, and else those of the control point of the part between.
vec3 blossom(float s, float t) {
  return vec3((1.0 - s) * (1.0 - t), s * (1.0 - t) + t * (1.0 - s), s * t);
}

void main() {
  tint = vec4(color, opacity);
  mat3x4 curve = modelViewProjection * mat3x4(position, 1, control, 1, end, 1);
  vec3 beyond = vec4(0, 0, 1, 1) * curve;
  float first = firstSeen(beyond);
  float last = 1.0 - firstSeen(beyond.zyx);
  hideCard();
  if (first >= last || width <= 0.0) return;
  curve *= mat3(blossom(first, first), blossom(first, last), blossom(last, last));
  float scale = 1.0 / max(curve[0].w, max(curve[1].w, curve[2].w));
  curve *= scale;
  halfWidth = inPixels ? vec2(width / 2.0, 0) : vec2(0, width / 2.0 * pixelsPerUnit() * scale);
  for (int i = 0; i < 3; i++) points[i] = curve[i] * vec4(viewportSize / 2.0, 1, 1);

  // The hulls of its two halves reach only half as far from the chord as its own does.
  vec4 early = (curve[0] + curve[1]) / 2.0;
  vec4 late = (curve[1] + curve[2]) / 2.0;
  turnCard(curve[0], curve[2]);
  coverPoint(curve[0], halfWidth.y);
  coverPoint(curve[2], halfWidth.y);
  coverEdge(early, curve[0], halfWidth.y);
  coverEdge(early, late, halfWidth.y);
  coverEdge(late, curve[2], halfWidth.y);
  placeTurnedCard(halfWidth.x + 2.0 * halfDiagonal);
}

#pragma stage fragment
#include "coverage.glsl"
#include "depth.glsl"
#include "output.glsl"
#include "pixel.glsl"
flat in mat3x4 points;
flat in vec2 halfWidth;
flat in vec4 tint;

// The curve is base + (2 slope + bend t) t, with this pixel as the origin.
vec4 base;
vec4 slope;
vec4 bend;

// The point whose stroke reaches this pixel best so far, with its place on the curve and its tangent.
float bestGap = 1e9;
vec4 best;
float bestAt;
vec2 bestTangent;

// Where the distance is least, a cubic is 0. That has at most two rising roots, and it bends away from each towards
// the nearer end, so Newton's method from the two ends finds both. Unlike the closed form, it also holds for a curve
// that is straight, doubles back or has no length.
void searchFrom(float t) {
  for (int turn = 0; turn < 20; turn++) {
    vec2 heading = slope.xy + bend.xy * t;
    vec2 offset = base.xy + (slope.xy + heading) * t;
    float rate = 2.0 * dot(heading, heading) + dot(offset, bend.xy);
    if (rate < 1e-12) break;
    float before = t;
    t = clamp(t - dot(offset, heading) / rate, 0.0, 1.0);
    if (abs(t - before) < 1e-5) break;
  }

  // That distance was times w. Where w varies, a few steps along the tangent find the one on the screen.
  int turns = slope.w == 0.0 && bend.w == 0.0 ? 1 : 4;
  for (int turn = 0; turn < turns; turn++) {
    vec4 heading = slope + bend * t;
    vec4 point = base + (slope + heading) * t;
    vec2 tangent = heading.xy * point.w - point.xy * heading.w;
    if (point.w > 0.0 && point.z > -1.01 * point.w) {
      float gap = (length(point.xy) - halfWidth.y) / point.w;
      if (gap < bestGap) {
        bestGap = gap;
        best = point;
        bestAt = t;
        bestTangent = tangent;
      }
    }
    t = clamp(t - dot(tangent, point.xy) / max(2.0 * dot(tangent, heading.xy), 1e-20), 0.0, 1.0);
  }
}

void main() {
  vec2 pixel = pixelCenter() - viewportSize / 2.0;
  mat3x4 curve = points - outerProduct(vec4(pixel, 0, 0), vec4(0, 0, 0, 1) * points);
  base = curve[0];
  slope = curve[1] - base;
  bend = curve[2] - curve[1] - slope;
  searchFrom(0.0);
  searchFrom(1.0);
  if (bestGap > halfWidth.x + 0.71 || best.z > best.w) discard;

  vec2 offset = best.xy / best.w;
  float gap = length(offset);
  float radius = halfWidth.x + halfWidth.y / best.w;
  // On the curve itself the offset has no direction. A square is the same a quarter turn on, so the tangent serves.
  vec2 normal = gap < 0.1 ? bestTangent : offset;
  float coverage = edgeCoverage(radius - gap, normal) - edgeCoverage(-radius - gap, normal);

  // At an end, the stroke covers only the part of the pixel on its side, and a cap the rest.
  vec2 fromStart = curve[0].xy / curve[0].w;
  vec2 fromEnd = curve[2].xy / curve[2].w;
  vec2 middle = (curve[0].xy + 2.0 * curve[1].xy + curve[2].xy) / max(curve[0].w + 2.0 * curve[1].w + curve[2].w, 1e-9);
  vec2 inward = bestTangent * (bestAt < 0.5 ? 1.0 : -1.0);
  vec2 tip = bestAt < 0.5 ? fromStart : fromEnd;
  float share = min(distance(fromStart, middle) + distance(middle, fromEnd), 1.0);
  if (distance(tip, offset) < 0.71 && length(inward) > 1e-6 * best.w * best.w) {
    share *= edgeCoverage(-dot(tip, normalize(inward)), inward);
  }
  if (share < 1.0) {
    float cap = discCoverage(tip, radius);
    coverage = max(mix(cap, coverage, share), cap);
  }
  if (coverage <= 0.0) discard;
  writeDepth(best);
  writeColor(tint.rgb, tint.a * coverage);
}
