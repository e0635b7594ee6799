#version 450

#pragma stage vertex
uniform mat4 view;
uniform mat4 projection;
uniform vec3 center;
uniform vec3 size;
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
out Surface { vec3 place; vec3 normal; } surface;

void main() {
  surface.place = center + size * position;
  surface.normal = normal / size;
  gl_Position = projection * view * vec4(surface.place, 1.0);
}

#pragma stage fragment
layout(std140, binding = 0) uniform Material {
  vec3 albedo;
  vec3 gloss;
  float shininess;
  vec3 emission;
};

struct Lamp {
  vec3 position;
  vec3 color;
};

uniform Lamp lamps[6];
uniform vec3 eye;
uniform float exposure;
uniform bool toneMap;
uniform float gamma;
in Surface { vec3 place; vec3 normal; } surface;
layout(location = 0) out vec4 fragColor;

// The light that leaves for the eye. It has no upper limit.
vec3 radiance(vec3 place, vec3 normal) {
  vec3 toEye = normalize(eye - place);
  vec3 light = emission + 0.01 * albedo;
  for (int i = 0; i < lamps.length(); i++) {
    vec3 offset = lamps[i].position - place;
    vec3 toLamp = normalize(offset);
    vec3 arriving = lamps[i].color * max(dot(normal, toLamp), 0.0) / dot(offset, offset);
    arriving *= 1.0 - smoothstep(0.55, 0.75, abs(offset.x)); // Each lamp keeps to its own lane.
    // A tighter highlight gathers the same light into less room, so it is brighter.
    float shine = (shininess + 8.0) / 8.0 * pow(max(dot(normal, normalize(toLamp + toEye)), 0.0), shininess);
    light += arriving * (albedo + gloss * shine);
  }
  return light;
}

void main() {
  vec3 light = exposure * radiance(surface.place, normalize(surface.normal));
  vec3 shown = toneMap ? light / (1.0 + light) : min(light, 1.0);
  fragColor = vec4(pow(shown, vec3(1.0 / gamma)), 1.0);
}
