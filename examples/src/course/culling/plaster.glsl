#version 330

#pragma stage vertex
uniform mat4 model;
uniform mat4 viewProjection;
uniform mat3 worldNormalMatrix;
uniform vec3 color;
in vec3 position;
in vec3 normal;
out vec3 shade;
out vec3 place;

void main() {
  vec4 worldPosition = model * vec4(position, 1.0);
  float facing = dot(normalize(worldNormalMatrix * normal), vec3(0.36, 0.8, 0.48));
  // Walls darken towards the floor, which hints at where they meet it.
  shade = color * (0.6 + 0.45 * facing) * (0.85 + 0.1 * worldPosition.y);
  place = worldPosition.xyz;
  gl_Position = viewProjection * worldPosition;
}

#pragma stage fragment
in vec3 shade;
in vec3 place;
out vec4 fragColor;

void main() {
  float tile = place.y < 0.01 ? mod(floor(place.x) + floor(place.z), 2.0) : 0.0;
  fragColor = vec4(shade * (1.0 + 0.22 * tile), 1.0);
}
