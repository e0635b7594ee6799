#version 330

#pragma stage vertex
// Written for one object. The renderer makes a variant that reads these two for each instance.
uniform mat4 modelViewProjection;
uniform mat3 viewNormalMatrix;
in vec3 position;
in vec3 normal;
in vec2 uv;
out vec2 place;
out float brightness;

void main() {
  place = uv;
  brightness = 0.62 + 0.44 * dot(normalize(viewNormalMatrix * normal), vec3(-0.48, 0.6, 0.64));
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
uniform sampler2D wrapper;
in vec2 place;
in float brightness;
out vec4 fragColor;

void main() {
  fragColor = vec4(brightness * texture(wrapper, place).rgb, 1.0);
}
