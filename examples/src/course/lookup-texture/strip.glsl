#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
in vec3 position;
in vec2 uv;
out float along;

void main() {
  along = uv.x;
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
uniform sampler2D table;
in float along;
out vec4 fragColor;

// The table itself, from 0 at the left to 1 at the right.
void main() {
  fragColor = texture(table, vec2(along, 0.5));
}
