#version 430
layout(local_size_x = 2) in;
layout(std430) buffer Values { float values[]; };
uniform float factor;
void main() { values[gl_GlobalInvocationID.x] *= factor; }
