#version 120
varying vec3 viewNormal;

#pragma stage vertex
// OpenGL once kept the matrix stack itself, and gave shaders its top under these names.
void main() {
  viewNormal = gl_NormalMatrix * gl_Normal;
  gl_Position = gl_ProjectionMatrix * gl_ModelViewMatrix * gl_Vertex;
}

#pragma stage fragment
#include "../../shared/shade.glsl"
uniform vec3 color;

void main() {
  gl_FragColor = vec4(shade(color, viewNormal), 1.0);
}
