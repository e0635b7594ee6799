#version 330

#pragma stage vertex
uniform mat4 modelViewProjection;
in vec3 position;
in vec2 uv;
smooth out vec2 surfaceUv;
noperspective out vec2 screenUv;

void main() {
  // The same numbers go out twice. Only the way that they are blended differs.
  surfaceUv = uv;
  screenUv = uv;
  gl_Position = modelViewProjection * vec4(position, 1.0);
}

#pragma stage fragment
uniform sampler2D board;
uniform bool onScreen;
smooth in vec2 surfaceUv;
noperspective in vec2 screenUv;
out vec4 fragColor;

void main() {
  fragColor = texture(board, onScreen ? screenUv : surfaceUv);
}
