#version 330

#pragma stage vertex
in vec2 uv;

void main() {
  gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
}

#pragma stage fragment
uniform sampler2D picture;
out vec4 fragColor;

void main() {
  fragColor = texelFetch(picture, ivec2(gl_FragCoord.xy), 0);
}
