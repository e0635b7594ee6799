#pragma once
// For the fragment stage of a lit impostor.
#include "../blinn-phong.glsl"
#include "../metallic-roughness.glsl"
#include "depth.glsl"
#include "output.glsl"
#include "view.glsl"

// Three texels for each material, as src/impostors/palette.ts writes them.
uniform sampler2D palette;
uniform mat3 viewNormal;
flat in vec4 clipCenter;
flat in vec3 viewCenter;

// Lights the point that lies at an offset from the item's centre. It and the normal are in the node's space.
void writeSurface(vec3 offset, vec3 outward, float material) {
  vec4 point = clipCenter + modelViewProjection * vec4(offset, 0);
  if (!(abs(point.z) <= point.w)) discard;
  writeDepth(point);

  ivec2 texel = ivec2((int(material) & 511) * 3, int(material) >> 9);
  vec4 albedo = texelFetch(palette, texel, 0);
  vec4 glow = texelFetch(palette, texel + ivec2(1, 0), 0);
  vec4 finish = texelFetch(palette, texel + ivec2(2, 0), 0);
  vec3 place = viewCenter + mat3(modelView) * offset;
  vec3 normal = normalize(viewNormal * outward);
  vec3 toEye = normalize(mix(-place, vec3(0, 0, 1), projection[3][3]));
  vec3 light;
  if (albedo.w > 0.0) light = metallicRoughness(albedo.rgb, finish.x, finish.y, 1.0, place, normal, toEye);
  else light = blinnPhong(albedo.rgb, finish.rgb, finish.w, place, normal, toEye);
  writeColor(glow.rgb + light, 1.0);
}
