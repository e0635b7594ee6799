import { Scene, type Renderer, type SceneNode } from '../index.js';

/** What a loader takes to compile a model's programs before it resolves. */
export interface CompileOptions {
  /** The model's programs are compiled on it in parallel, and its resources uploaded, so that no frame waits. */
  readonly renderer?: Renderer;
  /** The scene that the model is meant for, whose uniforms and extensions bear on the programs. It is not added. */
  readonly scene?: Scene;
}

/** Prepares a node that has no parent, as if it were in the scene. */
export async function compileAhead(node: SceneNode, { renderer, scene = new Scene() }: CompileOptions): Promise<void> {
  if (!renderer) return;
  scene.add(node);
  // All that reads the scene happens in this call, so no frame ever sees the node.
  const prepared = renderer.prepare(scene);
  node.removeFromParent();
  await prepared;
}
