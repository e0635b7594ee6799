#version 330
#pragma link "../../shared/surface.vert"
#include "../../shared/gamma.glsl"

struct Lamp {
  vec3 position;
  vec3 color;
};

uniform Lamp lamps[2];
uniform vec3 cameraPosition;
uniform vec3 albedo;
uniform float roughness;
uniform int formula;
uniform bool diffuse;
in vec3 worldPosition;
in vec3 worldNormal;
out vec4 fragColor;

// 1 where the surface mirrors the lamp into the eye, and less all around.
float highlight(vec3 normal, vec3 toLamp, vec3 toEye) {
  // These exponents give all three the same width, when lit and seen from straight above.
  float exponent = 2.0 / (roughness * roughness);
  float halfway = clamp(dot(normal, normalize(toLamp + toEye)), 0.0, 1.0);
  switch (formula) {
    case 0: // Phong
      return pow(max(dot(reflect(-toLamp, normal), toEye), 0.0), exponent / 4.0);
    case 1: // Blinn
      return pow(halfway, exponent);
    default: // Gaussian
      float tilt = acos(halfway) / roughness;
      return exp(-tilt * tilt);
  }
}

void main() {
  vec3 normal = normalize(worldNormal);
  vec3 toEye = normalize(cameraPosition - worldPosition);
  vec3 matt = diffuse ? 0.5 * albedo : vec3(0.0);

  vec3 light = 0.1 * matt;
  for (int i = 0; i < 2; i++) {
    vec3 toLamp = normalize(lamps[i].position - worldPosition);
    float facing = max(dot(normal, toLamp), 0.0);
    // A lamp behind the surface must leave no highlight.
    float shine = 0.8 * smoothstep(0.0, 0.1, facing) * highlight(normal, toLamp, toEye);
    light += lamps[i].color * (matt * facing + shine);
  }
  fragColor = gammaEncode(light);
}
