#version 330

#pragma stage vertex
in vec4 position;

void main() {
  gl_Position = position;
}

#pragma stage fragment
uniform sampler2D picture;
uniform vec2 place = vec2(0.5);
uniform float level;
out vec4 color;

void main() {
  color = textureLod(picture, place, level);
}
