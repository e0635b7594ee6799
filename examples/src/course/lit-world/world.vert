#version 330

uniform mat4 model;
uniform mat4 modelView;
uniform mat4 projection;
uniform mat3 viewNormal;
in vec3 position;
in vec3 normal;
out vec3 worldPosition;
out vec3 viewPosition;
out vec3 facing;

void main() {
  worldPosition = (model * vec4(position, 1.0)).xyz;
  viewPosition = (modelView * vec4(position, 1.0)).xyz;
  facing = viewNormal * normal;
  gl_Position = projection * vec4(viewPosition, 1.0);
}
