#version 330

in vec3 position;
in vec3 normal;
in vec2 uv;

// The renderer fills these in by their names.
uniform mat4 modelView;
uniform mat4 projection;
uniform mat3 viewNormal;

out vec3 viewPosition;
out vec3 surfaceNormal;
out vec2 facePosition;

void main() {
  viewPosition = (modelView * vec4(position, 1.0)).xyz;
  surfaceNormal = viewNormal * normal;
  facePosition = uv * 2.0 - 1.0;
  gl_Position = projection * vec4(viewPosition, 1.0);
}
