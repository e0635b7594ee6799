#version 330
// Every ready material. scripts/programs.js defines its model, and perhaps TEXTURED, NO_CUTOFF and FULL_LIGHTING.

uniform mat4 modelView;
uniform mat4 projection;
uniform vec3 color = vec3(1);
uniform float opacity = 1.0;
in vec3 position;
in vec4 vertexColor;
out vec4 tint;

#ifndef UNLIT
uniform mat3 viewNormal;
in vec3 normal;
out vec3 facing;
#endif

#if !defined UNLIT || defined FULL_LIGHTING
// w is 1 under a parallel projection, else 0.
out vec4 place;
#endif

#ifdef TEXTURED
uniform mat3 uvTransform = mat3(1);
in vec2 uv;
out vec2 mapUv;
#endif

void main() {
  vec4 inView = modelView * vec4(position, 1);
  gl_Position = projection * inView;
  tint = vec4(color, opacity) * vertexColor;
#if !defined UNLIT || defined FULL_LIGHTING
  place = vec4(inView.xyz, projection[3][3]);
#endif
#ifndef UNLIT
  facing = viewNormal * normal;
#endif
#ifdef TEXTURED
  mapUv = (uvTransform * vec3(uv, 1)).xy;
#endif
}
