#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
in vec3 position;

void main() {
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
out vec4 fragColor;

// Shadows need only the depth, which is written anyway. The grey is for the inset: the nearer, the brighter.
void main() {
  fragColor = vec4(vec3(1.15 - 1.2 * gl_FragCoord.z), 1.0);
}
