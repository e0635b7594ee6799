#pragma once

// Impostors are traced in their node's space, against the rows of this matrix. So any projection works, a stretched
// node stretches them as it would a mesh, and no matrix is inverted.
uniform mat4 modelViewProjection;
uniform mat4 modelView;
uniform mat4 projection;
uniform vec2 viewportSize;

// Of the two ways along a line of sight, the one that leads away from the eye.
vec3 leadingAway(vec3 direction) {
  mat4 rows = transpose(modelViewProjection);
  vec3 ahead = rows[3].xyz == vec3(0) ? rows[2].xyz : rows[3].xyz;
  return normalize(dot(direction, ahead) < 0.0 ? -direction : direction);
}

// The line of sight through a point of the screen, from −1 to 1. It starts where it passes nearest to a place, given
// in clip space, and is relative to that place, so a small, far shape loses no digits.
vec3 sightLine(vec2 screen, vec4 place, out vec3 origin) {
  mat4 rows = transpose(mat4(modelViewProjection[0], modelViewProjection[1], modelViewProjection[2], place));
  // It is where the plane of one x meets the plane of one y.
  vec4 column = rows[0] - screen.x * rows[3];
  vec4 row = rows[1] - screen.y * rows[3];
  column /= length(column.xyz);
  row /= length(row.xyz);
  vec3 along = cross(column.xyz, row.xyz);
  origin = cross(along, column.w * row.xyz - row.w * column.xyz) / dot(along, along);
  return leadingAway(along);
}

// A unit vector at right angles to another.
vec3 perpendicular(vec3 unit) {
  return normalize(cross(unit, abs(unit.x) < 0.7 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
}

// What faces the camera cannot be stretched, so it grows with its node's longest axis.
float nodeScale() {
  return max(length(modelView[0].xyz), max(length(modelView[1].xyz), length(modelView[2].xyz)));
}

// The pixels that one of the node's units covers where w is 1.
float pixelsPerUnit() {
  return nodeScale() * length(projection[1].xy * viewportSize) / 2.0;
}
