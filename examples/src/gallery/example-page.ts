import { byId, messageOf, say } from './dom.js';
import type { Example, Slot } from './example.js';
import { forwardKeys } from './keys.js';
import { showNeighbours } from './neighbours.js';
import type { Player } from './player.js';
import { connectProfiler } from './profiler-switch.js';
import { prepareStage } from './stage.js';

/** The editor is many times the size of an example, so it waits for the picture, and until it would be seen. */
function showSourceWhenSeen(example: Example, slots: readonly Slot[], player: Player): void {
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    Promise.all([import('./source/source-pane.js'), example.loadSources()]).then(
      ([{ SourcePane }, sources]) => new SourcePane(sources.default, slots, player),
      (error: unknown) => say('edit-status', `The source did not load: ${messageOf(error)}`),
    );
  });
  observer.observe(byId('source'));
}

export async function showExample(example: Example): Promise<void> {
  document.title = `${example.title} · Biprism`;
  byId('title').textContent = example.title;
  showNeighbours(example);
  example.loadLesson().then((lesson) => (byId('lesson').innerHTML = lesson.default), reportError);

  const openPlayer = prepareStage('auto', () => showNeighbours(example));
  const { start, slots } = await example.loadCode();
  const player = openPlayer(example.title, start);

  // An error stops the loop, and may be the fault of one setting.
  byId('controls').addEventListener('change', () => byId('failure').hidden || player.show().catch(reportError));
  connectProfiler(player);
  forwardKeys(player);

  try {
    await player.show();
  } finally {
    showSourceWhenSeen(example, slots, player);
  }
}
