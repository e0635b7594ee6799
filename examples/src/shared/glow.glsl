#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
in vec3 position;

void main() {
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
uniform vec3 color;
out vec4 fragColor;

// A bulb: its colour, paled by its own brightness.
void main() {
  fragColor = vec4(mix(color, vec3(1.0), 0.6), 1.0);
}
