#version 430
// Morphs and skins a run of entities of one model. It is compiled with and without TANGENTS.
// src/animation/bind-pose.ts and palette.ts lay out what it reads.
layout(local_size_x = 64) in;

// No vec3, which std430 would pad.
struct Vertex {
  float x, y, z;
  float normalX, normalY, normalZ;
#ifdef TANGENTS
  float tangentX, tangentY, tangentZ, side;
#endif
};
layout(std430) buffer Posed { Vertex posed[]; };

// Lists of vectors. As textures, WebGL2 reads one in a single fetch, where a storage block takes four.
uniform sampler2D bindPose;
uniform sampler2D palettes;
// Whole work groups, so no invocation is left over.
uniform int verticesPerEntity;
uniform int firstPalette;
uniform int paletteLength;

#ifdef TANGENTS
const int vertexLength = 5;
const int changeLength = 3;
#else
const int vertexLength = 4;
const int changeLength = 2;
#endif

#define ITEM(list, index) texelFetch(list, ivec2((index) & 2047, (index) >> 11), 0)

// The top three rows of a joint's matrix.
mat3x4 joint(int at) {
  return mat3x4(ITEM(palettes, at), ITEM(palettes, at + 1), ITEM(palettes, at + 2));
}

vec3 unit(vec3 direction) {
  return direction * inversesqrt(max(dot(direction, direction), 1e-36));
}

void main() {
  int id = int(gl_GlobalInvocationID.x);
  int entity = id / verticesPerEntity;
  int palette = (firstPalette + entity) * paletteLength;
  int at = (id - entity * verticesPerEntity) * vertexLength;
  vec4 position = ITEM(bindPose, at);
  vec4 normal = ITEM(bindPose, at + 1);
  ivec4 joints = palette + ivec4(ITEM(bindPose, at + 2));
  vec4 weights = ITEM(bindPose, at + 3);
#ifdef TANGENTS
  vec4 tangent = ITEM(bindPose, at + 4);
#endif

  // A vertex lists only the morph targets that move it.
  int change = int(position.w);
  for (int left = int(normal.w); left > 0; left--) {
    vec4 move = ITEM(bindPose, change);
    int place = int(move.w);
    float weight = ITEM(palettes, palette + (place >> 2))[place & 3];
    position.xyz += weight * move.xyz;
    normal.xyz += weight * ITEM(bindPose, change + 1).xyz;
#ifdef TANGENTS
    tangent.xyz += weight * ITEM(bindPose, change + 2).xyz;
#endif
    change += changeLength;
  }

  // The weights fall, and most vertices have only one or two.
  mat3x4 rows = weights.x * joint(joints.x);
  if (weights.y > 0.0) rows += weights.y * joint(joints.y);
  if (weights.z > 0.0) rows += weights.z * joint(joints.z) + weights.w * joint(joints.w);

  // Cofactors keep a normal upright on a surface that is stretched.
  mat3 cofactors = mat3(
    cross(rows[1].xyz, rows[2].xyz), cross(rows[2].xyz, rows[0].xyz), cross(rows[0].xyz, rows[1].xyz));
  float side = dot(rows[0].xyz, cofactors[0]) < 0.0 ? -1.0 : 1.0;
  vec3 p = vec4(position.xyz, 1.0) * rows;
  vec3 n = unit(normal.xyz * cofactors) * side;
#ifdef TANGENTS
  vec3 t = unit(vec4(tangent.xyz, 0.0) * rows);
  posed[id] = Vertex(p.x, p.y, p.z, n.x, n.y, n.z, t.x, t.y, t.z, tangent.w * side);
#else
  posed[id] = Vertex(p.x, p.y, p.z, n.x, n.y, n.z);
#endif
}
