#version 330
#pragma stage vertex
uniform mat4 model = mat4(1.0);
in vec4 position;
out vec2 place;
void main() {
  place = position.xy * 0.5 + 0.5;
  gl_Position = model * position;
}

#pragma stage fragment
layout(std140) uniform Exposure { float gain; };
uniform vec3 tint;
uniform sampler2D map;
in vec2 place;
out vec4 color;
void main() { color = vec4(gain * tint * texture(map, place).rgb, 1.0); }
