struct Lamp {
  vec3 position;
  vec3 color;
};

uniform Lamp lamps[3];

// What a white, matt surface sends back. Either stage may call it.
vec3 lightAt(vec3 place, vec3 normal) {
  vec3 light = vec3(0.012, 0.016, 0.028);
  for (int i = 0; i < 3; i++) {
    vec3 toLamp = lamps[i].position - place;
    float facing = max(dot(normal, normalize(toLamp)), 0.0);
    light += 0.25 * lamps[i].color * facing / dot(toLamp, toLamp);
  }
  return light;
}
