#version 300 es
// An interpreter: a switch with fall-through, inside a loop.
precision highp float;
precision highp int;
out vec4 color;

void main() {
  uvec2 cell = uvec2(gl_FragCoord.xy) / 4u;
  uint a = cell.x, b = cell.y, program = cell.x * 2654435761u + cell.y * 40503u;
  for (int turn = 0; turn < 96; turn++) {
    program = program * 1664525u + 1013904223u;
    switch (int(program >> 28)) {
      case 0: a += b; break;
      case 1: a ^= b << 3;
      case 2: b += 7u; break;
      case 3:
      case 4: b = a - b; continue;
      case 5: a = a * 5u + 1u;
      case 6: b ^= a >> 2;
      case 7: a++; break;
      case 8: if (a > b) break; b = ~b; break;
      default: a = min(a, b) + 3u; break;
      case 9: a = (a << 1) | (a >> 31); break;
    }
    b += a & 15u;
  }
  color = vec4(vec3(uvec3(a, b, a ^ b) & 255u) / 255.0, 1);
}
