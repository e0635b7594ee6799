#version 330

#pragma stage vertex
in vec4 position;

void main() {
  gl_Position = position;
}

#pragma stage fragment
out vec4 color;

void main() {
  color = vec4(0.4 * gl_FragCoord.xy, gl_FragCoord.z, gl_FragCoord.w);
}
