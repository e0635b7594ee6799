#version 330

#pragma stage vertex
uniform mat4 modelView;
uniform mat4 projection;
in vec3 position;
out vec3 surface;

void main() {
  surface = (modelView * vec4(position, 1.0)).xyz;
  gl_Position = projection * vec4(surface, 1.0);
}

#pragma stage fragment
uniform bool tinted;
uniform vec3 tint;
in vec3 surface;
out vec4 fragColor;

void main() {
  // The true normal of each face, so that the triangles show.
  vec3 normal = normalize(cross(dFdx(surface), dFdy(surface)));
  float light = 0.58 + 0.46 * dot(normal, vec3(-0.48, 0.6, 0.64));
  vec3 color = light * (tinted ? tint : vec3(1.0, 0.62, 0.2));
  fragColor = vec4(color * (1.0 - smoothstep(5.0, 100.0, -surface.z)), 1.0);
}
