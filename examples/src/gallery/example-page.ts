import type { Example } from 'virtual:course';
import { parameter } from './address.js';
import { showStatus, showSwitch } from './backend-switch.js';
import { isBackendChoice } from './backends.js';
import { Clock } from './clock.js';
import { byId, messageOf, say } from './dom.js';
import { Panel } from './panel.js';
import { Player } from './player.js';
import { connectTime } from './time-controls.js';

export async function showExample(example: Example): Promise<void> {
  const [backend = 'auto', time] = [parameter('backend'), parameter('time')];
  byId('title').textContent = example.title;
  addEventListener('error', (event) => say('failure', messageOf(event.error ?? event.message)));
  if (!isBackendChoice(backend)) throw new Error(`There is no backend "${backend}". Pick one below.`);
  if (time && !Number.isFinite(Number(time))) throw new Error(`The time must be a number of seconds, not "${time}".`);
  const clock = new Clock();
  if (time) clock.pauseAt(Number(time));
  else clock.play();
  connectTime(clock);
  const { default: start } = await example.loadCode();
  const player = new Player({ title: example.title, start, clock, panel: new Panel() }, backend);
  showSwitch((choice) => void player.show(choice).catch(reportError));
  player.onShow(showStatus);
  await player.show();
}
