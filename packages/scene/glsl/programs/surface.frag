#version 330
#include "../srgb.glsl"

uniform bool linearOutput;
// Without blending, alpha must not let the page show through.
uniform bool blended;
in vec4 tint;
out vec4 result;

#ifndef UNLIT
uniform vec3 emissive;
in vec3 facing;
#endif

#if !defined UNLIT || defined FULL_LIGHTING
in vec4 place;
#endif

#ifdef TEXTURED
uniform sampler2D map;
uniform float alphaCutoff;
in vec2 mapUv;
#endif

#if defined FULL_LIGHTING
#include "../lighting.glsl"
// One program serves three models. src/lighting/ready-programs.ts turns these into constants.
uniform bool isMatt, isPhong, cutsOut;
uniform vec3 specular = vec3(0.25);
uniform float shininess = 32.0, metallic, roughness = 0.5;
#elif defined LAMBERT
#include "../lambert.glsl"
#elif defined BLINN_PHONG
#include "../blinn-phong.glsl"
uniform vec3 specular = vec3(0.25);
uniform float shininess = 32.0;
#elif defined METALLIC_ROUGHNESS
#include "../metallic-roughness.glsl"
uniform float metallic;
uniform float roughness = 0.5;
#endif

#if defined METALLIC_ROUGHNESS && defined TEXTURED
#define DETAILED
#include "../normal-map.glsl"
uniform sampler2D metallicRoughnessMap;
uniform sampler2D normalMap;
uniform sampler2D occlusionMap;
uniform sampler2D emissiveMap;
uniform float normalScale = 1.0;
uniform float occlusionStrength = 1.0;
#endif

void main() {
#ifdef TEXTURED
  vec4 base = tint * texture(map, mapUv);
#else
  vec4 base = tint;
#endif

#ifndef UNLIT
  vec3 normal = normalize(facing);
#ifdef DETAILED
  vec3 tilt = (texture(normalMap, mapUv).xyz * 2.0 - 1.0) * vec3(normalScale, normalScale, 1);
  normal = tiltNormal(normal, tilt, place.xyz, mapUv);
#endif
  normal *= gl_FrontFacing ? 1.0 : -1.0;
#define TO_EYE normalize(mix(-place.xyz, vec3(0, 0, 1), place.w))
#endif

#if defined UNLIT && defined FULL_LIGHTING
  vec3 light = throughFog(base.rgb, place.xyz);
#elif defined FULL_LIGHTING
  Surface surface = surfaceOf(base.rgb, normal, roughness, place.xyz);
  surface.emissive = emissive;
  surface.metallic = isMatt || isPhong ? 0.0 : metallic;
  if (isMatt) surface.reflectance = vec4(0);
  if (isPhong) surface.phong = vec4(specular, max(shininess, 1e-6));
#ifdef DETAILED
  vec4 finish = texture(metallicRoughnessMap, mapUv);
  surface.metallic *= finish.b;
  surface.roughness *= finish.g;
  surface.occlusion = mix(1.0, texture(occlusionMap, mapUv).r, occlusionStrength);
  surface.emissive *= texture(emissiveMap, mapUv).rgb;
#endif
  vec3 light = shade(surface);
#elif defined UNLIT
  vec3 light = base.rgb;
#elif defined LAMBERT
  vec3 light = emissive + lambert(base.rgb, place.xyz, normal);
#elif defined BLINN_PHONG
  vec3 light = emissive + blinnPhong(base.rgb, specular, shininess, place.xyz, normal, TO_EYE);
#elif defined DETAILED
  vec4 finish = texture(metallicRoughnessMap, mapUv);
  float occlusion = mix(1.0, texture(occlusionMap, mapUv).r, occlusionStrength);
  vec3 light = emissive * texture(emissiveMap, mapUv).rgb +
    metallicRoughness(base.rgb, metallic * finish.b, roughness * finish.g, occlusion, place.xyz, normal, TO_EYE);
#else
  vec3 light = emissive + metallicRoughness(base.rgb, metallic, roughness, 1.0, place.xyz, normal, TO_EYE);
#endif

  // Even a discard that is never taken can turn a GPU's early depth test off.
#if defined TEXTURED && defined FULL_LIGHTING
  if (cutsOut && base.a < alphaCutoff) discard;
#elif defined TEXTURED && !defined NO_CUTOFF
  if (base.a < alphaCutoff) discard;
#endif
  result = vec4(mix(linearToSrgb(light), light, bvec3(linearOutput)), blended ? base.a : 1.0);
}
