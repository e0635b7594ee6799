#version 330

#pragma stage vertex
uniform mat4 model;
uniform mat4 viewProjection;
in vec3 position;

// Slides each vertex down a ray of light, until it lies on the ground.
void main() {
  vec3 place = (model * vec4(position, 1.0)).xyz;
  gl_Position = viewProjection * vec4(place - place.y * vec3(0.35, 1.0, 0.5), 1.0);
}

#pragma stage fragment
out vec4 fragColor;

void main() {
  fragColor = vec4(0.07, 0.09, 0.13, 1.0);
}
