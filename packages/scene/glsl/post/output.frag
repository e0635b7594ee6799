#version 330
#include "../srgb.glsl"
#include "../tone-mapping.glsl"

uniform sampler2D picture;
uniform float exposure;
// By the order of the names in post-chain.ts.
uniform int curve;
// As it is to be shown, with its alpha.
uniform vec4 background;
out vec4 result;

void main() {
  vec4 drawn = texelFetch(picture, ivec2(gl_FragCoord.xy), 0);
  // A half float may have overflowed.
  vec3 light = clamp(drawn.rgb, 0.0, 65504.0) * exposure;
  if (curve == 1) light = neutralToneMapping(light);
  else if (curve == 2) light = acesToneMapping(light);
  else if (curve == 3) light = agxToneMapping(light);
  float cover = clamp(drawn.a, 0.0, 1.0), behind = background.a * (1.0 - cover);
  light = clamp(light + srgbToLinear(background.rgb) * behind, 0.0, 1.0);
  // A page multiplies encoded colour by alpha, and cannot show a glow that is brighter than its alpha.
  float alpha = max(max(cover + behind, light.r), max(light.g, light.b));
  result = vec4(linearToSrgb(light / max(alpha, 1e-6)) * alpha, alpha);
}
