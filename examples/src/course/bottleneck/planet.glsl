#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
uniform mat3 viewNormalMatrix;
in vec3 position;
in vec3 normal;
out vec3 onGlobe;
out vec3 viewNormal;

void main() {
  onGlobe = normal;
  viewNormal = viewNormalMatrix * normal;
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
uniform int waves;
uniform float time;
uniform vec3 light;
uniform vec3 dark;
in vec3 onGlobe;
in vec3 viewNormal;
out vec4 fragColor;

void main() {
  // Each wave ruffles the bands a little more finely than the last, and every pixel pays for them all.
  float latitude = onGlobe.y;
  for (int i = 0; i < waves; i++) {
    float n = float(i) + 2.0;
    vec3 heading = vec3(sin(2.4 * n), cos(1.7 * n), cos(2.4 * n));
    latitude += 0.09 / n * sin(4.0 * sqrt(n) * dot(onGlobe, heading) + 9.0 * latitude + 0.3 * time);
  }
  vec3 color = mix(dark, light, 0.55 + 0.45 * sin(15.0 * latitude));
  float facing = max(dot(normalize(viewNormal), vec3(-0.6, 0.48, 0.64)), 0.0);
  fragColor = vec4(color * sqrt(0.04 + facing), 1.0);
}
