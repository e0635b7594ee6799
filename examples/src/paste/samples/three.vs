uniform float time;
varying vec3 vNormal;
varying vec2 vUv;

void main() {
  vUv = uv;
  vNormal = normalMatrix * normal;
  vec3 swollen = position + 0.04 * sin(37.699 * uv.x + 3.0 * time) * normal;
  gl_Position = projectionMatrix * modelViewMatrix * vec4(swollen, 1.0);
}
