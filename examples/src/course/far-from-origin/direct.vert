#version 330
#pragma link "facets.frag"

uniform mat4 modelView; // The two huge numbers have cancelled already, in doubles.
uniform mat4 projection;
in vec3 position;
out vec3 viewPosition;

void main() {
  viewPosition = (modelView * vec4(position, 1.0)).xyz;
  gl_Position = projection * vec4(viewPosition, 1.0);
}
