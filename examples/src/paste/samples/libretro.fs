// An old monitor: curved glass, and dark lines between the rows. One file is both stages.
#pragma parameter CURVE "Curve of the glass" 0.12 0.0 0.5 0.01
#pragma parameter GAPS "Darkness between rows" 0.45 0.0 1.0 0.05

#if defined(VERTEX)
uniform mat4 MVPMatrix;
in vec4 VertexCoord;
in vec4 TexCoord;
out vec2 place;

void main() {
  place = 2.0 * TexCoord.xy - 1.0;
  gl_Position = MVPMatrix * VertexCoord;
}
#elif defined(FRAGMENT)
uniform sampler2D Texture;
uniform vec2 TextureSize;
uniform float CURVE, GAPS;
in vec2 place;
out vec4 FragColor;

void main() {
  vec2 bent = place * (1.0 + CURVE * place.yx * place.yx);
  vec2 uv = 0.5 + 0.5 * bent;
  float beam = 1.0 - GAPS * (0.5 + 0.5 * cos(2.0944 * uv.y * TextureSize.y));
  float inside = 1.0 - smoothstep(0.98, 1.0, max(abs(bent.x), abs(bent.y)));
  FragColor = vec4(1.2 * texture(Texture, uv).rgb * beam * inside, 1.0);
}
#endif
