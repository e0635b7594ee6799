// Rain on a pond: rings spread from each drop, and bend the picture in the water.
float ripples(vec2 place) {
  float height = 0.0;
  for (int drop = 0; drop < 6; drop++) {
    float age = 0.4 * iTime + float(drop) / 6.0;
    float seed = floor(age) + 7.0 * float(drop);
    vec2 center = vec2(0.7 * sin(2.4 * seed), 0.4 * cos(3.7 * seed));
    float front = distance(place, center) - 0.6 * fract(age);
    height += sin(60.0 * front) * exp(-200.0 * front * front) * (1.0 - fract(age));
  }
  return height;
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
  vec2 place = (fragCoord - 0.5 * iResolution.xy) / iResolution.y;
  vec2 slope = vec2(ripples(place + vec2(0.002, 0.0)), ripples(place + vec2(0.0, 0.002))) - ripples(place);
  vec2 uv = clamp(fragCoord / iResolution.xy + 0.15 * slope, 0.01, 0.99);
  fragColor = vec4(texture(iChannel0, uv).rgb + slope.y, 1.0);
}
