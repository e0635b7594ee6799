import { AnimatedNode, createAnimatedModel } from '@biprism/scene/animation';
import biprism from './biprism.js';
import { crowd, walker } from './walker.js';

export default async function (canvas, backend, description) {
  const { scene, materials, ...engine } = await biprism(canvas, backend, description);
  const model = await createAnimatedModel(walker(), { material: materials[0], bakeRate: 60 });
  const characters = description.objects.map(({ position }, index) => {
    const character = scene.add(new AnimatedNode(model, { position, scale: crowd.scale }));
    return character.rotateY(crowd.facing).play('Walk', { time: crowd.startOf(index) });
  });
  return {
    ...engine,
    move() {
      for (const character of characters) character.update(crowd.step);
    },
  };
}
