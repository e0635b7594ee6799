#pragma once
// For vertex stages: a card that is turned to lie along a long shape.
#include "card.glsl"

// From clip space to pixels along and across the card, from the viewport's middle.
mat2 toCard;
vec2 cardAxis;
vec2 cardLow;
vec2 cardHigh;

// Starts an empty card that lies along the line through two points of clip space.
void turnCard(vec4 first, vec4 last) {
  vec2 along = (last.xy * first.w - first.xy * last.w) * viewportSize;
  cardAxis = length(along) > 1e-12 ? normalize(along) : vec2(1, 0);
  toCard = mat2(vec2(cardAxis.x, -cardAxis.y) * viewportSize.x, cardAxis.yx * viewportSize.y) * 0.5;
  cardLow = vec2(endless);
  cardHigh = vec2(-endless);
}

// Widens the card by a point of clip space, and by margin / w pixels around it.
void coverPoint(vec4 point, float margin) {
  cardLow = min(cardLow, (toCard * point.xy - margin) / point.w);
  cardHigh = max(cardHigh, (toCard * point.xy + margin) / point.w);
}

// The same for an edge's first point, and for where the edge crosses the near plane.
void coverEdge(vec4 first, vec4 last, float margin) {
  vec2 beyond = vec2(first.z + first.w, last.z + last.w);
  if (beyond.x >= 0.0) coverPoint(first, margin);
  if (beyond.x >= 0.0 && beyond.y < 0.0) coverPoint(mix(first, last, beyond.x / (beyond.x - beyond.y)), margin);
  if (beyond.y >= 0.0 && beyond.x < 0.0) coverPoint(mix(last, first, beyond.y / (beyond.y - beyond.x)), margin);
}

// The same for a ball or a disc in front of the camera: the columns are its three radii and its centre.
void coverRound(mat4 shape) {
  mat4 rows = transpose(shape);
  vec2 along = span(rows[0] * toCard[0].x + rows[1] * toCard[1].x, rows[3]);
  vec2 across = span(rows[0] * toCard[0].y + rows[1] * toCard[1].y, rows[3]);
  cardLow = min(cardLow, vec2(along.x, across.x));
  cardHigh = max(cardHigh, vec2(along.y, across.y));
}

// Half a pixel's diagonal: with this margin, a card that covers a pixel's centre covers all its samples.
const float halfDiagonal = 0.75;

void placeTurnedCard(float margin) {
  vec2 screen = abs(toCard[0]) + abs(toCard[1]);
  vec2 low = max(cardLow - margin, -screen);
  vec2 high = min(cardHigh + margin, screen);
  vec2 corner = mix(low, high, bvec2(cardCorner()));
  hideCard();
  if (all(lessThan(low, high))) placeCorner(mat2(cardAxis, -cardAxis.y, cardAxis.x) * corner + viewportSize / 2.0);
}
