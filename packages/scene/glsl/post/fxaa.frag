#version 330
// After Timothy Lottes's FXAA: follows an edge to the ends of its stair step, and blends across it by where the pixel
// lies on that step.
uniform sampler2D picture;
uniform vec2 resolution;
out vec4 result;

vec4 colorAt(vec2 offset) { return textureLod(picture, (gl_FragCoord.xy + offset) / resolution, 0.0); }
float lumaAt(vec2 offset) { return dot(colorAt(offset).rgb, vec3(0.299, 0.587, 0.114)); }

// How far the step runs from `start`, and how the luma changes where it ends.
vec2 endOfStep(vec2 start, vec2 along, float luma, float change) {
  vec2 end = vec2(0);
  for (int tap = 0; tap < 12 && abs(end.y) < change; tap++) {
    end.x += tap < 8 ? 1.0 : 3.0;
    end.y = lumaAt(start + along * end.x) - luma;
  }
  return vec2(end.x - 0.5, end.y);
}

void main() {
  float middle = lumaAt(vec2(0));
  vec2 before = vec2(lumaAt(vec2(-1, 0)), lumaAt(vec2(0, -1))), after = vec2(lumaAt(vec2(1, 0)), lumaAt(vec2(0, 1)));
  vec2 high = max(max(before, after), middle), low = min(min(before, after), middle);
  float peak = max(high.x, high.y), contrast = peak - min(low.x, low.y);
  if (contrast < max(0.03, 0.125 * peak)) {
    result = colorAt(vec2(0));
    return;
  }

  vec4 corners = vec4(lumaAt(vec2(-1, -1)), lumaAt(vec2(1, -1)), lumaAt(vec2(-1, 1)), lumaAt(vec2(1, 1)));
  vec2 bend = 2.0 * abs(before + after - 2.0 * middle) + abs(corners.xx + corners.yz - 2.0 * before.yx) + abs(corners.zy + corners.ww - 2.0 * after.yx);
  vec2 across = bend.y >= bend.x ? vec2(0, 1) : vec2(1, 0);
  float back = dot(before, across) - middle, ahead = dot(after, across) - middle;
  float jump = abs(back) > abs(ahead) ? back : ahead;
  if (abs(back) > abs(ahead)) across = -across;

  vec2 first = endOfStep(0.5 * across, across.yx, middle + 0.5 * jump, 0.25 * abs(jump));
  vec2 second = endOfStep(0.5 * across, -across.yx, middle + 0.5 * jump, 0.25 * abs(jump));
  vec2 nearer = first.x < second.x ? first : second;
  // Only the half of a step towards which the other side advances is covered by it.
  float share = nearer.y * jump > 0.0 ? 0.5 - nearer.x / (first.x + second.x) : 0.0;
  // A speck has no step to follow, and is softened by how far it stands out.
  float around = (2.0 * dot(before + after, vec2(1)) + dot(corners, vec4(1))) / 12.0;
  float speck = smoothstep(0.0, 1.0, abs(around - middle) / contrast);
  result = colorAt(across * max(share, 0.5 * speck * speck));
}
