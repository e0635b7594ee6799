#version 300 es
// A ray tracer that hands structs to functions as inout parameters.
precision highp float;
precision highp int;
struct Ray { vec3 origin, direction; };
struct Hit { float t; vec3 normal, tint; };
struct Path { Ray ray; vec3 light, weight; };
out vec4 color;

void hitSphere(Ray ray, vec4 sphere, vec3 tint, inout Hit hit) {
  vec3 offset = ray.origin - sphere.xyz;
  float b = dot(offset, ray.direction), reach = b * b - dot(offset, offset) + sphere.w * sphere.w;
  if (reach < 0.0) return;
  float t = -b - sqrt(reach);
  if (t > 1e-2 && t < hit.t) hit = Hit(t, (offset + t * ray.direction) / sphere.w, tint);
}

bool trace(Ray ray, out Hit hit) {
  hit = Hit(1e3, vec3(0), vec3(0));
  for (int i = 0; i < 16; i++) {
    vec2 cell = vec2(i & 3, i >> 2);
    hitSphere(ray, vec4(cell - 1.5, 4.0 + 0.3 * cell.x, 0.48), vec3(0.4 + 0.2 * cell, 0.7), hit);
  }
  return hit.t < 1e3;
}

void bounce(inout Ray ray, Hit hit) {
  ray.origin += hit.t * ray.direction;
  ray.direction = reflect(ray.direction, normalize(hit.normal));
}

bool advance(inout Path path) {
  Hit hit;
  if (!trace(path.ray, hit)) {
    path.light += path.weight * (0.5 + 0.5 * path.ray.direction.y);
    return false;
  }
  path.weight *= hit.tint;
  path.light += 0.2 * path.weight * max(hit.normal.y, 0.0);
  bounce(path.ray, hit);
  return true;
}

void main() {
  Path path = Path(Ray(vec3(0), normalize(vec3(gl_FragCoord.xy / 256.0 - 0.5, 1))), vec3(0), vec3(1));
  for (int depth = 0; depth < 4 && advance(path); depth++) {}
  color = vec4(path.light, 1);
}
