import { parameter } from './address.js';
import { showSwitch } from './backend-switch.js';
import { isBackendChoice, type BackendChoice } from './backends.js';
import { Clock } from './clock.js';
import { showDifference } from './difference-view.js';
import { say } from './dom.js';
import type { Start } from './example.js';
import { Panel } from './panel.js';
import { Player } from './player.js';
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

/** Sets up the switch, the clock and the status as the address asks. The result makes the player that they control. */
export function prepareStage(usual: BackendChoice, onChoice?: () => void): (title: string, start: Start) => Player {
  const choose = showSwitch();
  // Events with no error are the browser's remarks, such as on a ResizeObserver.
  addEventListener('error', (event) => event.error && !event.defaultPrevented && showFailure(event.error));
  const backend = parameter('backend') ?? usual;
  if (!isBackendChoice(backend)) throw new Error(`There is no backend "${backend}". Pick one below.`);
  const clock = startClock();

  return (title, start) => {
    const player = new Player({ title, start, clock, panel: new Panel() }, backend);
    choose((choice) => {
      onChoice?.();
      player.show(choice).catch(reportError);
    });
    player.onShow((showing) => {
      say('failure', '');
      followStatus(showing);
      if (showing.pictures.length > 1) showDifference(showing).catch(reportError);
    });
    return player;
  };
}
