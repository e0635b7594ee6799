#version 330

#pragma stage vertex
in vec4 position;

void main() {
  gl_Position = position;
}

#pragma stage fragment
uniform sampler2D picture;
uniform int turns;
out vec4 color;

void main() {
  color = vec4(0, 0, 0, 1);
  for (int i = 1; i <= turns; i++) {
    color.r += 0.1 * dFdx(float(i) * gl_FragCoord.x);
    // A pixel spans the whole texture, and its middle falls on the first texel.
    color.g += texture(picture, gl_FragCoord.xy - 0.25).g / float(turns);
  }
}
