#version 300 es
// A folded fractal: swizzle assignments, conditionals and small matrices.
precision highp float;
precision highp int;
out vec4 color;

mat2 turn(float angle) {
  float c = cos(angle), s = sin(angle);
  return mat2(c, s, -s, c);
}

void main() {
  vec4 p = vec4(gl_FragCoord.xy / 128.0 - 1.0, 0.3, 1);
  vec3 trap = vec3(0);
  for (int i = 0; i < 64; i++) {
    p.xyz = abs(p.xyz) - vec3(0.3, 0.2, 0.1);
    p.xy = p.x < p.y ? p.yx : p.xy;
    if (p.y < p.z) p.yz = p.zy;
    p.xz *= turn(0.4 + 0.01 * float(i));
    p.zw += vec2(0.01, 0.1);
    trap.bgr += mod(abs(p.xyz), 4.0) / p.w;
  }
  color = vec4(trap * 0.3, 1);
}
