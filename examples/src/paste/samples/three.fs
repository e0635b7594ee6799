// A ShaderMaterial's stages: three.js declares the matrices, the attributes and the chunks.
#include <common>
uniform vec3 baseColor;
uniform vec3 stripeColor;
varying vec3 vNormal;
varying vec2 vUv;

void main() {
  vec3 facing = normalize(vNormal);
  float stripe = smoothstep(-0.1, 0.1, sin(PI2 * (6.0 * vUv.x + 2.0 * vUv.y)));
  float light = 0.1 + 0.8 * saturate(dot(facing, vec3(0.36, 0.48, 0.8)));
  vec3 color = pow2(mix(baseColor, stripeColor, stripe)) * light + 0.4 * pow4(1.0 - abs(facing.z));
  gl_FragColor = vec4(color, 1.0);
  #include <colorspace_fragment>
}
