#version 330

#pragma stage vertex
uniform vec2 anchor;
uniform vec2 size;
in vec2 uv;
out vec2 place;

void main() {
  // The image's first row is its top.
  place = vec2(uv.x, 1.0 - uv.y);
  gl_Position = vec4(2.0 * (anchor + size * (uv - 0.5)) - 1.0, 0.0, 1.0);
}

#pragma stage fragment
uniform sampler2D words;
in vec2 place;
out vec4 fragColor;

void main() {
  // The bias picks a finer mipmap, which keeps the letters crisp.
  fragColor = vec4(texture(words, place, -0.7).rgb, 0.92);
}
