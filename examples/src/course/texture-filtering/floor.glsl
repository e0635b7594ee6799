#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
in vec3 position;
out vec2 place;

void main() {
  // Coordinates beyond 0 to 1 wrap around, so the texture repeats once for each unit of floor.
  place = position.xz;
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
uniform sampler2D tiles;
uniform vec3 haze;
in vec2 place;
out vec4 fragColor;

// All four floors run this. They differ only in their samplers.
void main() {
  fragColor = vec4(mix(texture(tiles, place).rgb, haze, smoothstep(10.0, 30.0, length(place))), 1.0);
}
