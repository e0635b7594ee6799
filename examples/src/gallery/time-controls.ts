import { setParameter } from './address.js';
import type { Clock } from './clock.js';
import { byId } from './dom.js';

/** The pause button and the field for the time. A paused time goes into the address. */
export function connectTime(clock: Clock): void {
  const [button, field] = [byId('pause'), byId<HTMLInputElement>('time')];
  const rounded = (): number => Number(clock.now().toFixed(2));
  const refresh = (): void => {
    button.textContent = clock.playing ? 'Pause' : 'Play';
    if (document.activeElement !== field) field.value = clock.now().toFixed(2);
  };
  const pauseAt = (seconds: number): void => {
    clock.pauseAt(seconds);
    setParameter('time', `${seconds}`);
    refresh();
  };

  button.addEventListener('click', () => {
    if (clock.playing) return pauseAt(rounded());
    clock.play();
    setParameter('time', undefined);
    refresh();
  });
  field.addEventListener('input', () => Number.isFinite(field.valueAsNumber) && pauseAt(field.valueAsNumber));
  setInterval(() => clock.playing && refresh(), 100);
  refresh();
}
