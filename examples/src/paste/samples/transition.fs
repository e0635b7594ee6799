// Slats that turn over one after another.
uniform float slats; // = 9.0
uniform float stagger; // = 0.6

vec4 transition(vec2 uv) {
  float slat = floor(uv.x * slats);
  float turn = clamp((progress - stagger * slat / slats) / (1.0 - stagger), 0.0, 1.0);
  float width = abs(cos(3.14159 * turn));
  float across = (fract(uv.x * slats) - 0.5) / max(width, 0.001);
  if (abs(across) > 0.501) return vec4(0.0, 0.0, 0.0, 1.0);
  vec2 place = vec2((slat + 0.5 + across) / slats, uv.y);
  vec4 face = turn < 0.5 ? getFromColor(place) : getToColor(place);
  return vec4(face.rgb * (0.4 + 0.6 * width), 1.0);
}
