#version 330
#pragma stage vertex
uniform mat4 projection, view, model;
in vec4 position;
void main() { gl_Position = projection * view * model * position; }

#pragma stage fragment
uniform bvec2 lit;
out vec4 color;
void main() {
  color = vec4(lit, 1.0, 1.0);
  gl_FragDepth = gl_FragCoord.z;
}
