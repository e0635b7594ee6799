#version 330
// glTF's whole material. src/lighting/physical-material.ts turns what a material leaves alone into constants, and the
// driver then drops the code for it.

#pragma stage vertex
uniform mat4 modelView, projection;
uniform mat3 viewNormal;
uniform vec3 color = vec3(1);
uniform float opacity = 1.0;
in vec3 position, normal;
in vec4 vertexColor, tangent;
in vec2 uv, uv1;
out vec4 tint, uvs, along;
// w is how much the mesh is scaled.
out vec4 place;
out vec3 facing;

void main() {
  vec4 inView = modelView * vec4(position, 1);
  gl_Position = projection * inView;
  tint = vec4(color, opacity) * vertexColor;
  uvs = vec4(uv, uv1);
  float volume = determinant(mat3(modelView));
  place = vec4(inView.xyz, pow(max(abs(volume), 1e-30), 1.0 / 3.0));
  facing = viewNormal * normal;
  along = vec4(mat3(modelView) * tangent.xyz, volume < 0.0 ? -tangent.w : tangent.w);
}

#pragma stage fragment
#define SURFACE_LAYERS
#include "../lighting.glsl"
#include "../normal-map.glsl"

uniform bool linearOutput, blended, cutsOut, hasTangents, isSpecularGlossiness;
uniform vec3 emissive, specularColor = vec3(1), sheenColor, attenuationColor = vec3(1);
uniform float alphaCutoff, metallic, roughness = 0.5, normalScale = 1.0, occlusionStrength = 1.0;
uniform float ior = 1.5, specularStrength = 1.0, clearcoat, clearcoatRoughness, clearcoatNormalScale = 1.0, sheenRoughness;
uniform float transmission, thickness, attenuationDistance, anisotropy, anisotropyRotation;
uniform float iridescence, iridescenceIor = 1.3;
uniform vec2 iridescenceThickness = vec2(100, 400);
// The scene without what lets light through, with mipmaps.
uniform sampler2D lightingBackdrop;

// There are more kinds of map than a GPU has samplers. Each kind has twice the index of its sampler, plus its uv set.
uniform sampler2D maps[10];
#define KIND(name) uniform int name##Source = -1; uniform mat3 name##Transform = mat3(1); uniform bool name##IsTransformed;
KIND(map)
KIND(metallicRoughnessMap)
KIND(normalMap)
KIND(occlusionMap)
KIND(emissiveMap)
KIND(specularMap)
KIND(specularColorMap)
KIND(specularGlossinessMap)
KIND(clearcoatMap)
KIND(clearcoatRoughnessMap)
KIND(clearcoatNormalMap)
KIND(sheenColorMap)
KIND(sheenRoughnessMap)
KIND(transmissionMap)
KIND(thicknessMap)
KIND(anisotropyMap)
KIND(iridescenceMap)
KIND(iridescenceThicknessMap)

in vec4 tint, uvs, along, place;
in vec3 facing;
out vec4 result;

vec2 uvOf(int source, bool isTransformed, mat3 transform) {
  vec2 uv = source >= 0 && (source & 1) == 1 ? uvs.zw : uvs.xy;
  return isTransformed ? (transform * vec3(uv, 1)).xy : uv;
}

vec4 texelOf(int source, vec2 uv) {
  switch (source >> 1) {
    case 0: return texture(maps[0], uv);
    case 1: return texture(maps[1], uv);
    case 2: return texture(maps[2], uv);
    case 3: return texture(maps[3], uv);
    case 4: return texture(maps[4], uv);
    case 5: return texture(maps[5], uv);
    case 6: return texture(maps[6], uv);
    case 7: return texture(maps[7], uv);
    case 8: return texture(maps[8], uv);
    case 9: return texture(maps[9], uv);
  }
  return vec4(1);
}

#define UV(name) uvOf(name##Source, name##IsTransformed, name##Transform)
#define MAP(name) texelOf(name##Source, UV(name))

// From tangent space, which is the mesh's own or else follows from the uvs.
vec3 tilted(vec3 normal, vec3 tilt, vec2 uv) {
  if (!hasTangents) return tiltNormal(normal, tilt, place.xyz, uv);
  vec3 tangent = along.xyz - normal * dot(normal, along.xyz);
  tangent /= max(length(tangent), 1e-20);
  return normalize(mat3(tangent, cross(normal, tangent) * sign(along.w), normal) * tilt);
}

// What lies behind, where a ray leaves the volume, less what the volume absorbs.
vec3 lightThrough(Surface surface, float depth) {
  vec3 ray = normalize(mix(place.xyz, vec3(0, 0, -1), lighting.projection[3][3]));
  vec4 clip = lighting.projection * vec4(place.xyz + refract(ray, surface.normal, 1.0 / ior) * depth, 1);
  float blur = surface.roughness * clamp(2.0 * ior - 2.0, 0.0, 1.0);
  vec4 behind = textureLod(lightingBackdrop, clip.xy / clip.w * 0.5 + 0.5, log2(float(textureSize(lightingBackdrop, 0).y)) * blur);
  vec3 light = behind.rgb + (1.0 - behind.a) * environmentToward(ray, blur);
  return attenuationDistance > 0.0 ? light * pow(max(attenuationColor, 1e-8), vec3(depth / attenuationDistance)) : light;
}

void main() {
  vec4 base = tint * MAP(map), finish = MAP(metallicRoughnessMap);
  float side = gl_FrontFacing ? 1.0 : -1.0;
  vec3 smoothNormal = normalize(facing), normal = smoothNormal;
  if (normalMapSource >= 0) normal = tilted(normal, (MAP(normalMap).xyz * 2.0 - 1.0) * vec3(normalScale, normalScale, 1), UV(normalMap));
  Surface surface = surfaceOf(base.rgb, normal * side, roughness * finish.g, place.xyz);
  surface.metallic = metallic * finish.b;
  surface.occlusion = mix(1.0, MAP(occlusionMap).r, occlusionStrength);
  surface.emissive = emissive * MAP(emissiveMap).rgb;
  float headOn = (ior - 1.0) / (ior + 1.0);
  surface.reflectance = vec4(min(headOn * headOn * specularColor * MAP(specularColorMap).rgb, 1.0), 1) * specularStrength * MAP(specularMap).a;
  if (isSpecularGlossiness) {
    vec4 gloss = vec4(specularColor, 1.0 - roughness) * MAP(specularGlossinessMap);
    surface.reflectance = vec4(gloss.rgb, 1);
    surface.roughness = 1.0 - gloss.a;
  }

  surface.clearcoat = clearcoat * MAP(clearcoatMap).r;
  surface.clearcoatRoughness = clearcoatRoughness * MAP(clearcoatRoughnessMap).g;
  surface.clearcoatNormal = smoothNormal * side;
  if (clearcoatNormalMapSource >= 0) {
    vec3 tilt = (MAP(clearcoatNormalMap).xyz * 2.0 - 1.0) * vec3(clearcoatNormalScale, clearcoatNormalScale, 1);
    surface.clearcoatNormal = tilted(smoothNormal, tilt, UV(clearcoatNormalMap)) * side;
  }
  surface.sheenColor = sheenColor * MAP(sheenColorMap).rgb;
  surface.sheenRoughness = sheenRoughness * MAP(sheenRoughnessMap).a;
  if (anisotropy > 0.0) {
    vec3 grain = anisotropyMapSource < 0 ? vec3(1, 0, 1) : MAP(anisotropyMap).rgb * vec3(2, 2, 1) - vec3(1, 1, 0);
    vec2 turn = vec2(cos(anisotropyRotation), sin(anisotropyRotation));
    surface.anisotropy = anisotropy * grain.b;
    surface.anisotropyDirection = tilted(smoothNormal, vec3(mat2(turn, -turn.y, turn.x) * grain.xy, 1e-4), UV(anisotropyMap));
  }
  surface.iridescence = iridescence * MAP(iridescenceMap).r;
  surface.iridescenceIor = iridescenceIor;
  surface.iridescenceThickness = mix(iridescenceThickness.x, iridescenceThickness.y, MAP(iridescenceThicknessMap).g);
  if (transmission > 0.0) {
    surface.transmission = transmission * MAP(transmissionMap).r;
    surface.transmitted = lightThrough(surface, thickness * MAP(thicknessMap).g * place.w);
  }

  vec3 light = shade(surface);
  if (cutsOut && base.a < alphaCutoff) discard;
  result = vec4(encodeLight(light, linearOutput), blended ? base.a : 1.0);
}
