#version 330

#pragma stage vertex
in vec2 uv;
out vec2 place;

void main() {
  place = uv;
  gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
}

#pragma stage fragment
uniform sampler2D picture;
in vec2 place;
out vec4 fragColor;

void main() {
  fragColor = vec4(texture(picture, place).rgb, 1.0);
}
