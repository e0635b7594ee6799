#pragma once

// Takes a point of clip space.
void writeDepth(vec4 point) {
  gl_FragDepth = mix(gl_DepthRange.near, gl_DepthRange.far, clamp(point.z / point.w * 0.5 + 0.5, 0.0, 1.0));
}
