#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
in vec3 position;
out vec2 offset;

void main() {
  offset = 2.0 * position.xz;
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
in vec2 offset;
out vec4 fragColor;

// No true shadow, only a soft dark patch that seats a thing on the ground.
void main() {
  fragColor = vec4(0.07, 0.11, 0.16, 0.5 * (1.0 - smoothstep(0.3, 1.0, length(offset))));
}
