#version 330

#pragma stage vertex
in vec4 position;

void main() {
  gl_Position = position;
}

#pragma stage fragment
// Uniforms, so that the GPU does the sums and not the compiler.
uniform int seven = 7;
uniform uint most = 0xFFFFFFFFu;
out vec4 color;

void main() {
  ivec4 results = gl_FragCoord.x < 1.0
    ? ivec4(10 + -seven / 2, 10 + (-seven >> 1), 100 % seven, 10 + int(-0.5 * float(seven)))
    : ivec4(most + 5u, most >> 25, (most * most) & 0xFFu, (most - 1u) % 251u);
  color = vec4(results) / 255.0;
}
