#version 330

#pragma stage vertex
uniform mat4 modelView;
uniform mat4 projection;
uniform mat3 worldNormal;
uniform vec3 tint;
uniform vec3 backdrop;
in vec3 position;
in vec3 normal;
in vec3 color;
out vec3 shade;

// So many small triangles can be lit at their corners.
void main() {
  vec4 inView = modelView * vec4(position, 1.0);
  float sun = max(dot(normalize(worldNormal * normal), normalize(vec3(-0.3, 0.8, 0.6))), 0.0);
  // The hide is modelled white, and only that takes the tint.
  vec3 albedo = color * mix(vec3(1.0), tint, color.b);
  vec3 lit = pow(albedo * (vec3(0.1, 0.12, 0.2) + 0.9 * sun), vec3(1.0 / 2.2));
  shade = mix(lit, backdrop, smoothstep(14.0, 58.0, -inView.z));
  gl_Position = projection * inView;
}

#pragma stage fragment
in vec3 shade;
out vec4 fragColor;

void main() {
  fragColor = vec4(shade, 1.0);
}
