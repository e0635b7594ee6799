#version 330
uniform mat4 modelView;
in vec3 position;
in float radius;
in int material;
out vec4 pointSphere;
out int pointMaterial;

void main() {
  pointSphere = vec4((modelView * vec4(position, 1.0)).xyz, radius);
  pointMaterial = material;
}
