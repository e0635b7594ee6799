#version 300 es
// A cellular automaton with a wide neighbourhood, read by texelFetch.
precision highp float;
precision highp int;
uniform sampler2D cells;
out vec4 color;

int alive(ivec2 at) {
  return int(texelFetch(cells, at & (textureSize(cells, 0) - 1), 0).r > 0.5);
}

void main() {
  ivec2 here = ivec2(gl_FragCoord.xy);
  int near = 0, far = 0;
  for (int y = -5; y <= 5; y++) {
    for (int x = -5; x <= 5; x++) {
      if (x == 0 && y == 0) continue;
      int state = alive(here + ivec2(x, y));
      if (abs(x) <= 1 && abs(y) <= 1) near += state;
      else far += state;
    }
  }
  bool lives = near == 3 || (alive(here) == 1 && far >= 50 && far < 62);
  color = vec4(lives, float(near) / 8.0, float(far) / 112.0, 1);
}
