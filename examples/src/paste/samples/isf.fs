/*{
  "DESCRIPTION": "Prints the picture as dots, whose size follows its brightness.",
  "INPUTS": [
    { "NAME": "inputImage", "TYPE": "image" },
    { "NAME": "rows", "TYPE": "float", "DEFAULT": 36, "MIN": 8, "MAX": 120 },
    { "NAME": "paper", "TYPE": "color", "DEFAULT": [0.07, 0.09, 0.13, 1] }
  ]
}*/

void main() {
  float cell = RENDERSIZE.y / rows;
  vec2 center = (floor(gl_FragCoord.xy / cell) + 0.5) * cell;
  vec4 ink = IMG_PIXEL(inputImage, center);
  float swell = 0.9 + 0.1 * sin(2.0 * TIME - 9.0 * isf_FragNormCoord.x);
  float radius = 0.6 * cell * swell * sqrt(dot(ink.rgb, vec3(0.3, 0.6, 0.1)));
  gl_FragColor = mix(paper, ink, clamp(radius - distance(gl_FragCoord.xy, center), 0.0, 1.0));
}
