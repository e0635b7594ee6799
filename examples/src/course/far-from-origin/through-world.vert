#version 330
#pragma link "facets.frag"

uniform mat4 model;
uniform mat4 view;
uniform mat4 projection;
in vec3 position;
out vec3 viewPosition;

void main() {
  // A huge number plus a small one, rounded to a float. Subtracting the camera cannot bring back what is lost here.
  // The clamp changes no value. It keeps a compiler from reordering the sum, so that every GPU rounds alike.
  vec4 worldPosition = model[3] + clamp(model * vec4(position, 0.0), -100.0, 100.0);
  viewPosition = (view * worldPosition).xyz;
  gl_Position = projection * vec4(viewPosition, 1.0);
}
