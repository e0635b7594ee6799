#pragma once
#include "turned-card.glsl"

// Places a card over a cylinder whose middle is in clip space. Its axis has length 1.
void placeCylinderCard(vec4 middle, vec3 axis, float halfLength, float radius, bool rounded) {
  vec3 side = perpendicular(axis);
  vec4 u = modelViewProjection * vec4(side * radius, 0);
  vec4 v = modelViewProjection * vec4(cross(axis, side) * radius, 0);
  vec4 along = modelViewProjection * vec4(axis, 0);
  vec4 cap = along * (rounded ? radius : 0.0);
  along *= halfLength;
  turnCard(middle - along, middle + along);

  float beyond = middle.z + middle.w;
  float depth = abs(along.z + along.w) + length(vec3(u.z + u.w, v.z + v.w, cap.z + cap.w));
  if (beyond >= depth) {
    coverRound(mat4(u, v, cap, middle - along));
    coverRound(mat4(u, v, cap, middle + along));
  } else if (beyond > -depth) {
    // The near plane cuts it, so cover what is left of its box.
    mat4 box = mat4(u, v, along + cap, middle);
    for (int edge = 0; edge < 24; edge++) {
      vec3 corner = vec3(edge & 1, edge >> 1 & 1, edge >> 2 & 1) * 2.0 - 1.0;
      vec3 neighbour = mix(corner, -corner, equal(ivec3(edge >> 3), ivec3(0, 1, 2)));
      coverEdge(box * vec4(corner, 1), box * vec4(neighbour, 1), 0.0);
    }
  }
  placeTurnedCard(halfDiagonal);
  if (radius <= 0.0) hideCard();
}
