#version 300 es
// Eight joints for each vertex, from a uniform array of matrices.
precision highp float;
precision highp int;
uniform mat4 joints[48];
in vec4 position, normal, indices0, indices1, weights0, weights1;
out vec3 shade;

mat4 blend(vec4 indices, vec4 weights) {
  ivec4 chosen = ivec4(indices * 47.0);
  mat4 sum = mat4(0);
  for (int i = 0; i < 4; i++) sum += weights[i] * joints[chosen[i]];
  return sum;
}

void main() {
  mat4 skin = mat4(1) + 0.01 * (blend(indices0, weights0) + blend(indices1, weights1));
  shade = normalize(transpose(inverse(mat3(skin))) * normal.xyz);
  gl_Position = vec4((skin * position).xy * 1.7 - 0.95, 0, 1);
}
