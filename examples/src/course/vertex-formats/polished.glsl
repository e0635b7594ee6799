#version 330

#pragma stage vertex
uniform mat4 modelView;
uniform mat4 projection;
uniform mat3 viewNormalMatrix;
// However they are stored, these arrive as floats in the mesh's own units.
in vec3 position;
in vec3 normal;
out vec3 surface;
out vec3 storedNormal;

void main() {
  surface = (modelView * vec4(position, 1.0)).xyz;
  storedNormal = viewNormalMatrix * normal;
  gl_Position = projection * vec4(surface, 1.0);
}

#pragma stage fragment
uniform bool byFaces;
uniform vec3 color;
in vec3 surface;
in vec3 storedNormal;
out vec4 fragColor;

void main() {
  // A face tilts when its corners move, so its normal magnifies any error in the positions.
  vec3 faceNormal = cross(dFdx(surface), dFdy(surface));
  vec3 normal = normalize(byFaces ? faceNormal : storedNormal);
  float diffuse = 0.55 + 0.42 * dot(normal, vec3(-0.48, 0.6, 0.64));
  float gleam = pow(max(dot(normal, vec3(-0.265, 0.331, 0.905)), 0.0), 40.0);
  fragColor = vec4(color * diffuse + 0.45 * gleam, 1.0);
}
