import { byId, messageOf, say } from './dom.js';
import type { Player } from './player.js';

/** Lays the profiler's overlay over each picture while its button is pressed. */
export function connectProfiler(player: Player): void {
  const button = byId('profiler');
  let parts: { dispose(): void }[] = [];

  async function refresh(): Promise<void> {
    const profiling = button.ariaPressed === 'true' ? await import('@biprism/scene/profiler') : undefined;
    for (const part of parts) part.dispose();
    parts = [];
    if (!profiling || button.ariaPressed !== 'true') return;
    for (const { renderer, frame } of player.current?.pictures ?? []) {
      const profiler = new profiling.Profiler(renderer);
      const overlay = new profiling.ProfilerOverlay(profiler, { parent: frame });
      overlay.element.classList.add('overlay');
      parts.push(profiler, overlay);
    }
  }

  const update = (): void => {
    refresh().catch((error: unknown) => {
      button.ariaPressed = 'false';
      say('panel-problem', messageOf(error));
    });
  };
  button.addEventListener('click', () => {
    button.ariaPressed = `${button.ariaPressed !== 'true'}`;
    update();
  });
  player.onShow(update);
}
