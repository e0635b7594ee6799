import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkout, newUser } from './user.js';

const open = newUser();

const page = `# A page

~~~glsl flat.frag
#version 330
uniform vec3 tint;
out vec4 color;
void main() { color = vec4(tint, 1); }
~~~

~~~ts
import { Material } from '@biprism/scene';
import program from './flat.frag';

new Material({ program, uniforms: { tnt: [1, 0, 0] } }); // WRONG
new Material({ program, uniforms: { tint: [1, 0] } }); // error: as the page says
new Material({ program }); // error: WRONG, there is none
new Scene(); // WRONG
~~~

- In a list:

  ~~~ts
  scene.add(new SceneNode());
  renderer.render(camera); // WRONG
  ~~~

<!-- declare const torch: SceneNode; -->

~~~ts
torch.rotateY(1);
torch.rotateY('far'); // WRONG
~~~

~~~ts
torch.rotateY(1); // WRONG
~~~

<!-- declare const loose: any; -->
~~~ts WRONG
loose.anything();
~~~

~~~glsl
#version 330
out vec4 color;
void main() { color = missing; } // WRONG
~~~
`;

test('the docs check fails at each wrong line, and at no other', async () => {
  const folder = open('docs');
  folder.write('page.md', `\uFEFF${page.replaceAll('\n', '\r\n')}`);
  const output = await folder.run(`node "${join(checkout, 'tools/checks/src/check-docs.js')}" page.md`).then(
    () => '',
    (error: Error) => error.message,
  );
  const reported = new Set(Array.from(output.matchAll(/^page\.md:(\d+):/gm), ([, line]) => Number(line)));
  const wrong = page.split('\n').flatMap((text, index) => (text.includes('WRONG') ? index + 1 : []));
  expect(
    [...reported].sort((a, b) => a - b),
    output,
  ).toEqual(wrong);
});
