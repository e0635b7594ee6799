#version 330
// Billboards, or with PARTICLES the records of ../particles.glsl.

// The sheet's columns and rows, and how many of its cells are frames.
uniform ivec3 grid;

#pragma stage vertex
#include "view.glsl"
uniform float frameRate;
uniform bool upright;
in vec3 position;
in vec2 size;
in float rotation;
in float frame;
#ifdef PARTICLES
// The seconds since the last step.
uniform float ahead;
in float age;
in vec3 velocity;
in float life;
in vec4 color;
#else
uniform float time;
in vec3 color;
in float opacity;
#endif
// From 0 to 1, with the image's first row on top.
out vec2 inCell;
flat out vec2 cell;
flat out vec4 tint;

void main() {
#ifdef PARTICLES
  vec3 center = position + velocity * ahead;
  float lived = life > 0.0 ? clamp((age + ahead) / life, 0.0, 0.9999) : 0.0;
  float played = frameRate > 0.0 ? (age + ahead) * frameRate : lived * float(grid.z);
  tint = color;
#else
  vec3 center = position;
  float played = time * frameRate;
  tint = vec4(color, opacity);
#endif
  // In whole numbers, as a float's mod may round up to the divisor. The 0.001 is for a time that is just a frame's.
  int shown = int(mod(floor(frame + played + 0.001) + 0.5, float(grid.z)));
  cell = vec2(shown % grid.x, shown / grid.x);
  inCell = vec2(gl_VertexID & 1, gl_VertexID >> 1);

  vec3 place = (modelView * vec4(center, 1)).xyz;
  mat2x3 axes = mat2x3(1);
  if (upright) {
    vec3 up = normalize(modelView[1].xyz);
    vec3 right = cross(up, mix(-place, vec3(0, 0, 1), projection[3][3]));
    axes = mat2x3(right / max(length(right), 1e-20), up);
  }
  vec2 corner = vec2(inCell.x - 0.5, 0.5 - inCell.y) * size * nodeScale();
  vec2 turn = vec2(cos(rotation), sin(rotation));
  gl_Position = projection * vec4(place + axes * (mat2(turn, -turn.y, turn.x) * corner), 1);
}

#pragma stage fragment
#include "output.glsl"
uniform sampler2D map;
// Without a map: a spot that fades to its rim.
uniform bool spot;
uniform float alphaCutoff;
in vec2 inCell;
flat in vec2 cell;
flat in vec4 tint;

void main() {
  vec4 base = tint;
  if (spot) {
    float glow = max(1.0 - 4.0 * dot(inCell - 0.5, inCell - 0.5), 0.0);
    base.a *= glow * glow;
  } else {
    // Half a texel inside the cell, or the filter would reach into the next frame.
    vec2 margin = 0.5 * vec2(grid.xy) / vec2(textureSize(map, 0));
    base *= texture(map, (cell + min(max(inCell, margin), 1.0 - margin)) / vec2(grid.xy));
  }
  if (base.a < alphaCutoff) discard;
  writeColor(base.rgb, base.a);
}
