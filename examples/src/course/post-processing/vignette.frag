#version 330

// The chain fills this in with the step before.
uniform sampler2D picture;
uniform float strength;
in vec2 uv;
out vec4 fragColor;

// Dims the picture by the square of the distance from its middle. At a strength of 1 the corners are black.
void main() {
  vec2 offset = uv - 0.5;
  fragColor = vec4(texture(picture, uv).rgb * (1.0 - 2.0 * strength * dot(offset, offset)), 1.0);
}
