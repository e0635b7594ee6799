#version 330
#include "tent.glsl"
uniform sampler2D picture, glow;
uniform float strength = 0.3, threshold = 1.0, spread = 0.7;
in vec2 uv;
out vec4 result;

void main() { result = textureLod(picture, uv, 0.0) + vec4(strength * tent(glow, uv), 0); }
