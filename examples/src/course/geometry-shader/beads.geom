#version 330
#include "../../shared/sphere-rays.glsl"
layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

uniform mat4 projection;
in vec4 pointSphere[];
in int pointMaterial[];
flat out vec4 sphere;
flat out int chosen;
out vec3 onCard;

void main() {
  for (int i = 0; i < 4; i++) {
    // Every output is forgotten after each vertex, so all are written again.
    sphere = pointSphere[0];
    chosen = pointMaterial[0];
    gl_PrimitiveID = gl_PrimitiveIDIn;
    onCard = cardCorner(sphere, vec2(i % 2, i / 2) * 2.0 - 1.0);
    gl_Position = projection * vec4(onCard, 1.0);
    EmitVertex();
  }
}
