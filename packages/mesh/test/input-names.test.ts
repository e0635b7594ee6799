import { expect, test } from 'vitest';
import { attributeForInput } from '@biprism/mesh/internal';

test.each([
  [
    'position',
    'position aPos a_position inPosition aVertexPosition vertexPosition_modelspace gl_Vertex vPos POSITION vertex',
  ],
  ['normal', 'normal aNormal a_normal in_Normal vertexNormal gl_Normal anormal'],
  ['uv', 'uv aUV vertexUV aTexCoords a_texcoord0 TEXCOORD_0 aTextureCoord gl_MultiTexCoord0'],
  ['uv1', 'uv1 a_texcoord1'],
  ['color', 'color aColor in_colour gl_Color'],
  ['tangent', 'aTangent'],
  [undefined, 'a data instancePosition bitangent offset composition'],
])('%s is what these inputs mean: %s', (meaning, names) => {
  for (const name of names.split(' ')) expect(attributeForInput(name), name).toBe(meaning);
});
