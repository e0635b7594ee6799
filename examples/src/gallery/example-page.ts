import { parameter } from './address.js';
import { showSwitch } from './backend-switch.js';
import { isBackendChoice } from './backends.js';
import { Clock } from './clock.js';
import { showDifference } from './difference-view.js';
import { byId, messageOf, say } from './dom.js';
import type { Example, Slot } from './example.js';
import { forwardKeys } from './keys.js';
import { showNeighbours } from './neighbours.js';
import { Panel } from './panel.js';
import { Player } from './player.js';
import { connectProfiler } from './profiler-switch.js';
import { followStatus, showFailure } from './status.js';
import { connectTime } from './time-controls.js';

function startClock(): Clock {
  const time = parameter('time');
  if (time && !Number.isFinite(Number(time))) throw new Error(`The time must be a number of seconds, not "${time}".`);
  const clock = new Clock();
  if (time) clock.pauseAt(Number(time));
  else clock.play();
  connectTime(clock);
  return clock;
}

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
  const choose = showSwitch();
  // Events with no error are the browser's remarks, such as on a ResizeObserver.
  addEventListener('error', (event) => event.error && !event.defaultPrevented && showFailure(event.error));
  example.loadLesson().then((lesson) => (byId('lesson').innerHTML = lesson.default), reportError);

  const backend = parameter('backend') ?? 'auto';
  if (!isBackendChoice(backend)) throw new Error(`There is no backend "${backend}". Pick one below.`);
  const clock = startClock();
  const { start, slots } = await example.loadCode();
  const player = new Player({ title: example.title, start, clock, panel: new Panel() }, backend);

  choose((choice) => {
    showNeighbours(example);
    player.show(choice).catch(reportError);
  });
  player.onShow((showing) => {
    say('failure', '');
    followStatus(showing);
    if (showing.pictures.length > 1) showDifference(showing).catch(reportError);
  });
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
