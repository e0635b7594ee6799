#version 330
// Each segment is a stroke with round ends. It leaves to its two neighbours the pixels that lie nearer to them, so a
// join is painted once.

#pragma stage vertex
#include "turned-card.glsl"
uniform bool inPixels;
in vec3 position;
in vec3 end;
// A line's first segment has its start here, and its last its end.
in vec3 before;
in vec3 after;
in float width;
in vec3 color;
in float opacity;
// For the segment before, this one and the next: both ends in pixels, and their radii, which are negative if it is absent.
flat out vec4 ends[3];
flat out vec2 radii[3];
flat out vec2 depths;
flat out vec4 tint;

void main() {
  tint = vec4(color, opacity);
  vec3 points[4] = vec3[](before, position, end, after);
  hideCard();
  for (int part = 0; part < 3; part++) {
    vec4 first = modelViewProjection * vec4(points[part], 1), last = modelViewProjection * vec4(points[part + 1], 1);
    vec2 beyond = vec2(first.z + first.w, last.z + last.w);
    ends[part] = vec4(0);
    radii[part] = vec2(-1e6);
    if (width <= 0.0 || max(beyond.x, beyond.y) < 0.0 || part != 1 && points[part] == points[part + 1]) continue;
    if (beyond.x < 0.0) first = mix(last, first, beyond.y / (beyond.y - beyond.x));
    if (beyond.y < 0.0) last = mix(first, last, beyond.x / (beyond.x - beyond.y));
    float margin = inPixels ? 0.0 : width / 2.0 * pixelsPerUnit();
    ends[part] = (vec4(first.xy / first.w, last.xy / last.w) + 1.0) * viewportSize.xyxy / 2.0;
    radii[part] = inPixels ? vec2(width / 2.0) : margin / vec2(first.w, last.w);
    if (part != 1) continue;
    depths = vec2(first.z / first.w, last.z / last.w);
    turnCard(first, last);
    coverPoint(first, margin);
    coverPoint(last, margin);
    placeTurnedCard((inPixels ? width / 2.0 : 0.0) + 2.0 * halfDiagonal);
  }
}

#pragma stage fragment
#include "coverage.glsl"
#include "depth.glsl"
#include "output.glsl"
#include "pixel.glsl"
flat in vec4 ends[3];
flat in vec2 radii[3];
flat in vec2 depths;
flat in vec4 tint;

void main() {
  vec2 pixel = pixelCenter(), offset, along;
  float least = 1e5, radius, share;
  int nearest = -1;
  // One loop measures all three, so two segments agree to the last bit on which of them is nearer.
  for (int part = 0; part < 3; part++) {
    vec2 way = ends[part].zw - ends[part].xy;
    float at = clamp(dot(pixel - ends[part].xy, way) / max(dot(way, way), 1e-12), 0.0, 1.0);
    vec2 away = pixel - (at < 1.0 ? ends[part].xy + way * at : ends[part].zw);
    float reach = at < 1.0 ? radii[part].x + (radii[part].y - radii[part].x) * at : radii[part].y;
    if (length(away) - reach >= least) continue;
    least = length(away) - reach;
    nearest = part;
    offset = away;
    along = way;
    radius = reach;
    share = at;
  }
  float depth = mix(depths.x, depths.y, share), gap = length(offset);
  if (nearest != 1 || least > 0.71 || depth > 1.0) discard;
  // On the line itself the offset has no direction. A square is the same a quarter turn on, so the line's own serves.
  vec2 normal = gap < 0.1 ? along : offset;
  writeDepth(vec4(0, 0, depth, 1));
  writeColor(tint.rgb, tint.a * (edgeCoverage(radius - gap, normal) - edgeCoverage(-radius - gap, normal)));
}
