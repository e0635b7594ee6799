#version 330

#pragma stage vertex
in vec4 position;
out vec2 place;

void main() {
  place = position.xy;
  gl_Position = position;
}

#pragma stage fragment
in vec2 place;
out vec4 color;

void main() {
  color = vec4(0.1 * dFdx(place.x), 0.2 * dFdy(place.y), 0, 1);
}
