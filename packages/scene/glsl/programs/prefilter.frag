#version 330
// Blurs a cube by GGX's lobe for a surface that is seen head on. Each ray reads the mip level that is as wide as the
// gap to the next ray.
#include "cube-face.glsl"
uniform samplerCube radiance;
uniform float roughness;
uniform int rays;
out vec4 result;

void main() {
  vec3 normal = directionAt(gl_FragCoord.xy);
  vec3 tangent = normalize(cross(normal, abs(normal.y) < 0.999 ? vec3(0, 1, 0) : vec3(1, 0, 0)));
  mat3 frame = mat3(tangent, cross(normal, tangent), normal);
  float alpha2 = max(roughness * roughness * roughness * roughness, 1e-10), side = float(textureSize(radiance, 0).x);
  // Only this share of the facets reflect to above the horizon.
  float above = 1.0 / (1.0 + alpha2);
  vec4 sum = vec4(0);
  for (int ray = 0; ray < rays; ray++) {
    float share = above * (float(ray) + 0.5) / float(rays), turn = 6.2831853 * fract(0.618034 * float(ray));
    float sine2 = share * alpha2 / (1.0 + (alpha2 - 1.0) * share), cosine = 1.0 - 2.0 * sine2;
    vec3 toward = vec3(vec2(cos(turn), sin(turn)) * 2.0 * sqrt(sine2 * (1.0 - sine2)), cosine);
    float spread = mix(alpha2, 1.0, sine2), solidAngle = above * 12.566371 * spread * spread / (alpha2 * float(rays));
    float level = 0.5 * log2(solidAngle * side * side / 2.094) + 0.5;
    // The masking, but for the last level, which serves matt surfaces too.
    float weight = roughness < 1.0 ? cosine / (cosine + sqrt(mix(cosine * cosine, 1.0, alpha2))) : cosine;
    sum += weight * vec4(textureLod(radiance, frame * toward, max(level, 0.0)).rgb, 1);
  }
  result = sum / sum.w;
}
