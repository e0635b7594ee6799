#version 330
// With no vertex stage, a fragment shader covers the view.
uniform vec2 resolution;
uniform float time;
out vec4 color;

void main() {
  vec2 place = (2.0 * gl_FragCoord.xy - resolution) / resolution.y;
  float petals = length(place) * (1.0 + 0.18 * sin(7.0 * atan(place.y, place.x) + time));
  vec3 bands = 0.5 + 0.5 * cos(9.0 * petals - 2.0 * time + vec3(0.0, 1.2, 2.4));
  color = vec4(bands * exp(-0.6 * petals * petals), 1.0);
}
