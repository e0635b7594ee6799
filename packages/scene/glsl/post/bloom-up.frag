#version 330
// Mixes a level with the wider glow below it. The weights add up to 1, so no light is made or lost.
#include "tent.glsl"
uniform sampler2D picture, wider;
uniform float spread;
in vec2 uv;
out vec4 result;

void main() { result = vec4(mix(textureLod(picture, uv, 0.0).rgb, tent(wider, uv), spread), 0); }
