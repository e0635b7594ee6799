#version 330
#pragma stage vertex
in vec4 position;
void main() { gl_Position = position; }

#pragma stage geometry
layout(points) in;
layout(triangle_strip, max_vertices = 4) out;
void main() {
  for (int corner = 0; corner < 4; corner++) {
    gl_Position = gl_in[0].gl_Position + vec4(0.5 * vec2(corner % 2, corner / 2), 0.0, 0.0);
    EmitVertex();
  }
}

#pragma stage fragment
out vec4 color;
void main() { color = vec4(0.0, 1.0, 0.0, 1.0); }
