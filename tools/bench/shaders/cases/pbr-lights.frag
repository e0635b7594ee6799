#version 300 es
// A metallic-roughness surface under a uniform array of structs.
precision highp float;
precision highp int;
struct Light { vec3 position; float range; vec3 color; float intensity; };
struct Surface { vec3 albedo; float metallic; float roughness; };
uniform Light lights[32];
uniform Surface surface;
out vec4 color;

const float PI = 3.14159265;

float distribution(float nh, float a) {
  float d = nh * nh * (a * a - 1.0) + 1.0;
  return a * a / (PI * d * d);
}

float visibility(float nl, float nv, float a) {
  return 0.5 / mix(2.0 * nl * nv, nl + nv, a);
}

vec3 shade(Light light, Surface s, vec3 p, vec3 n, vec3 v) {
  vec3 toLight = light.position - p, l = normalize(toLight), h = normalize(l + v);
  float nl = max(dot(n, l), 0.0), nv = max(dot(n, v), 1e-3), a = s.roughness * s.roughness;
  vec3 f0 = mix(vec3(0.04), s.albedo, s.metallic);
  vec3 fresnel = f0 + (1.0 - f0) * pow(clamp(1.0 - dot(v, h), 1e-4, 1.0), 5.0);
  vec3 specular = fresnel * distribution(max(dot(n, h), 0.0), a) * visibility(nl, nv, a);
  vec3 diffuse = (1.0 - fresnel) * (1.0 - s.metallic) * s.albedo / PI;
  return (diffuse + specular) * nl * light.color * light.intensity * light.range / (0.1 + dot(toLight, toLight));
}

void main() {
  vec3 p = vec3(gl_FragCoord.xy / 256.0, 0), n = normalize(vec3(0.4 * sin(p.xy * 30.0), 1));
  vec3 v = normalize(vec3(0.5, 0.5, 2) - p), sum = vec3(0);
  for (int i = 0; i < 32; i++) sum += shade(lights[i], surface, p, n, v);
  color = vec4(sum / (1.0 + sum), 1);
}
