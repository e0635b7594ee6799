// A sphere is a centre in camera space, with its radius in w.

// A corner, from -1 to 1 each way, of a square that is turned to the eye and just hides the sphere.
vec3 cardCorner(vec4 sphere, vec2 corner) {
  vec3 right = normalize(cross(sphere.xyz, vec3(0.0, 1.0, 0.0)));
  vec3 up = normalize(cross(right, sphere.xyz));
  // The rays that graze a sphere are still spreading when they pass its centre.
  float reach = sphere.w / sqrt(1.0 - sphere.w * sphere.w / dot(sphere.xyz, sphere.xyz));
  return sphere.xyz + (right * corner.x + up * corner.y) * reach;
}

// Whether the ray from the eye through a point meets the sphere, and where it first does.
bool traceSphere(vec4 sphere, vec3 through, out vec3 hit) {
  vec3 ray = normalize(through);
  vec3 nearest = ray * dot(ray, sphere.xyz);
  vec3 miss = nearest - sphere.xyz;
  float inside = sphere.w * sphere.w - dot(miss, miss);
  hit = nearest - ray * sqrt(max(inside, 0.0));
  return inside >= 0.0;
}

// What the depth buffer would hold for a triangle at this point.
float depthOf(vec3 point, mat4 projection) {
  vec4 clip = projection * vec4(point, 1.0);
  return clip.z / clip.w * 0.5 + 0.5;
}
