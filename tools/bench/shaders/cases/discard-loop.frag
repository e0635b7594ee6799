#version 300 es
// Holes that are cut by a discard inside a loop.
precision highp float;
precision highp int;
uniform vec3 holes[96];
out vec4 color;

void main() {
  vec2 p = gl_FragCoord.xy / 256.0;
  float nearest = 1.0, glow = 0.0;
  for (int i = 0; i < holes.length(); i++) {
    float gap = distance(p, holes[i].xy) - 0.04 * holes[i].z;
    if (gap < 0.0) discard;
    nearest = min(nearest, gap);
    glow += 0.15 * exp(-20.0 * gap);
  }
  color = vec4(glow, 8.0 * nearest, p.x, 1);
}
