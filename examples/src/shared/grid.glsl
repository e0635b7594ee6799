uniform vec3 backdrop;
uniform float radius;

vec3 gridColor(vec2 place) {
  vec2 pixelsToLine = abs(fract(place + 0.5) - 0.5) / fwidth(place);
  float line = max(1.0 - min(pixelsToLine.x, pixelsToLine.y), 0.0);
  // Lines that crowd into a few pixels would shimmer, so they fade.
  line *= 1.0 - smoothstep(0.1, 0.5, length(fwidth(place)));
  return mix(vec3(0.14, 0.18, 0.26), vec3(0.27, 0.34, 0.47), line);
}

vec4 faded(vec3 color, vec2 place) {
  return vec4(mix(color, backdrop, smoothstep(0.2, 1.0, length(place) / radius)), 1.0);
}
