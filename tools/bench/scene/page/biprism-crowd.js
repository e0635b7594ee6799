import { AnimatedNode, createAnimatedModel } from '@biprism/scene/animation';
import { LambertMaterial } from '@biprism/scene/materials';
import { biprismStage } from './biprism-stage.js';
import { crowd, walker } from './walker.js';

export default async function (canvas, backend, layout) {
  const { scene, ...stage } = await biprismStage(canvas, backend, layout);
  const material = new LambertMaterial({ color: layout.colors[0] });
  const model = await createAnimatedModel(walker(), { material, bakeRate: 60 });
  const characters = layout.objects.map(({ position }, index) => {
    const character = scene.add(new AnimatedNode(model, { position, scale: crowd.scale }));
    return character.rotateY(crowd.facing).play('Walk', { time: crowd.startOf(index) });
  });
  return {
    ...stage,
    move() {
      for (const character of characters) character.update(crowd.step);
    },
  };
}
