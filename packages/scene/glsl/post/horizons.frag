#version 330
// Ground-truth ambient occlusion (Jimenez and others, 2016), for every second pixel each way. In a few slices through
// the view ray it finds both horizons, and integrates the cosine between them. The slices repeat every 4 × 4 pixels.
#include "view-place.glsl"
uniform mat4 projection;
uniform float radius;
out vec4 result;

const float halfPi = 1.5707963;
const int slices = 2, steps = 6;

// Towards the neighbour that is more likely on the same surface.
vec3 slope(ivec2 pixel, vec3 place, ivec2 axis) {
  vec3 ahead = placeAt(pixel + axis) - place, back = place - placeAt(pixel - axis);
  bool isFirst = any(lessThan(pixel - axis, ivec2(0))), isLast = any(greaterThanEqual(pixel + axis, textureSize(depth, 0)));
  return isFirst || !isLast && abs(ahead.z) < abs(back.z) ? ahead : back;
}

// The light between the view ray and a horizon, for a normal that leans from the ray by `lean`.
float arc(float horizon, float lean) { return cos(lean) + 2.0 * horizon * sin(lean) - cos(2.0 * horizon - lean); }

void main() {
  ivec2 pixel = 2 * ivec2(gl_FragCoord.xy), cell = ivec2(gl_FragCoord.xy) & 3;
  result = vec4(1);
  if (texelFetch(depth, pixel, 0).r == 1.0) return;
  vec3 place = placeAt(pixel);
  vec3 normal = normalize(cross(slope(pixel, place, ivec2(1, 0)), slope(pixel, place, ivec2(0, 1))));
  vec3 toEye = normalize(mix(-place, vec3(0, 0, 1), projection[3][3]));
  vec2 size = vec2(textureSize(depth, 0));
  float reach = min(radius * projection[1][1] * 0.5 / (projection[2][3] * place.z + projection[3][3]), 0.5) * size.y;
  float turn = (float(4 * ((cell.x + cell.y) & 3) + cell.x) + 0.5) / 16.0, shift = (float((cell.y - cell.x) & 3) + 0.5) / 4.0;

  float seen = 0.0, whole = 0.0;
  for (int slice = 0; slice < slices; slice++) {
    float angle = 2.0 * halfPi * (float(slice) + turn) / float(slices);
    vec2 heading = vec2(cos(angle), sin(angle));
    vec3 tangent = normalize(vec3(heading, 0) - toEye * dot(heading, toEye.xy));
    vec2 inSlice = vec2(dot(normal, tangent), max(dot(normal, toEye), 1e-4));
    float lean = atan(inSlice.x, inSlice.y);
    for (int side = -1; side <= 1; side += 2) {
      float open = lean + float(side) * halfPi, highest = cos(open);
      for (int tap = 0; tap < steps; tap++) {
        float share = (float(tap) + shift) / float(steps);
        ivec2 other = pixel + ivec2(round(heading * float(side) * (1.0 + share * share * reach)));
        if (any(lessThan(other, ivec2(0))) || any(greaterThanEqual(other, ivec2(size)))) break;
        vec3 offset = placeAt(other) - place;
        float range = length(offset);
        // Rounding to pixels lifts the surface's own points a little above its horizon.
        float weight = smoothstep(0.03, 0.1, dot(offset, normal) / range) * (1.0 - smoothstep(0.6, 1.0, range / radius));
        highest = max(highest, mix(cos(open), dot(offset, toEye) / range, weight));
      }
      seen += length(inSlice) * arc(float(side) * acos(clamp(highest, -1.0, 1.0)), lean);
      whole += length(inSlice) * arc(open, lean);
    }
  }
  result = vec4(seen / whole);
}
