#version 330
// Blurs a cube by GGX's lobe for a surface that is seen head on.
#include "cube-face.glsl"
// Light times each texel's solid angle, and that angle in alpha.
uniform samplerCube radiance;
uniform float roughness;
// A lobe is followed with so many rays or, where this is 0, summed over the mip level whose side is `grid`.
uniform int rays;
const int grid = 16;
out vec4 result;

float masking(float cosine, float alpha2) { return cosine / (cosine + sqrt(mix(cosine * cosine, 1.0, alpha2))); }

// Each ray reads the mip level that is as wide as the gap to the next ray.
vec4 alongRays(vec3 normal, float alpha2, float side) {
  vec3 tangent = normalize(cross(normal, abs(normal.y) < 0.999 ? vec3(0, 1, 0) : vec3(1, 0, 0)));
  mat3 frame = mat3(tangent, cross(normal, tangent), normal);
  // Only this share of the facets reflect to above the horizon.
  float above = 1.0 / (1.0 + alpha2);
  vec4 sum = vec4(0);
  for (int ray = 0; ray < rays; ray++) {
    float share = above * (float(ray) + 0.5) / float(rays), turn = 6.2831853 * fract(0.618034 * float(ray));
    float sine2 = share * alpha2 / (1.0 + (alpha2 - 1.0) * share), cosine = 1.0 - 2.0 * sine2;
    vec3 toward = vec3(vec2(cos(turn), sin(turn)) * 2.0 * sqrt(sine2 * (1.0 - sine2)), cosine);
    float spread = mix(alpha2, 1.0, sine2), solidAngle = above * 12.566371 * spread * spread / (alpha2 * float(rays));
    vec4 texel = textureLod(radiance, frame * toward, max(0.5 * log2(solidAngle * side * side / 2.094) + 0.5, 0.0));
    sum += masking(cosine, alpha2) * texel / texel.a;
  }
  return sum;
}

// Rays would find a small sun more often from one texel than from the next, which shows as blotches on a matt surface.
vec4 overTexels(vec3 normal, float alpha2, float side) {
  float level = log2(side / float(grid));
  vec4 sum = vec4(0);
  for (int index = 0; index < 6; index++) {
    for (int texel = 0; texel < grid * grid; texel++) {
      vec3 toward = directionOn(index, (vec2(texel % grid, texel / grid) + 0.5) * 2.0 / float(grid) - 1.0);
      float cosine = dot(normal, toward), spread = mix(alpha2, 1.0, 0.5 - 0.5 * cosine);
      // The last level serves matt surfaces too.
      if (cosine > 0.0) sum += (roughness < 1.0 ? masking(cosine, alpha2) / (spread * spread) : cosine) * textureLod(radiance, toward, level);
    }
  }
  return sum;
}

void main() {
  vec3 normal = directionAt(gl_FragCoord.xy);
  float alpha2 = max(roughness * roughness * roughness * roughness, 1e-10), side = float(textureSize(radiance, 0).x);
  vec4 sum = rays > 0 ? alongRays(normal, alpha2, side) : overTexels(normal, alpha2, side);
  result = sum / sum.w;
}
