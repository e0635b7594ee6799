#version 330
#pragma stage vertex
in vec4 position;
void main() { gl_Position = position; }

#pragma stage fragment
#include "@biprism/scene/glsl/srgb.glsl"
uniform float light;
out vec4 color;
void main() { color = vec4(linearToSrgb(vec3(light)), 1.0); }
