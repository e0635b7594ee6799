// The panel's sliders, toggles and choices. Each takes its first value from the address, and writes changes back.
import type { Setting, Ui } from '../shared/ui.js';
import { parameter, setParameter } from './address.js';
import { element, say } from './dom.js';

export interface SettingRow<Value> extends Setting<Value> {
  readonly row: HTMLElement;
}

function bind<Value>(
  label: string,
  field: HTMLInputElement | HTMLSelectElement,
  value: Value,
  read: () => Value,
): { value: Value; row: HTMLElement } {
  field.name = field.ariaLabel = label;
  const setting = { value, row: element('label', { className: 'control' }, element('span', {}, label), field) };
  field.addEventListener('input', () => (setting.value = read()));
  field.addEventListener('change', () => setParameter(`set.${label}`, String(read())));
  return setting;
}

function preset<Value>(label: string, takes: string, parse: (text: string) => Value | undefined): Value | undefined {
  const text = parameter(`set.${label}`);
  if (text === undefined) return undefined;
  const value = parse(text);
  if (value === undefined) say('panel-problem', `The address sets "${label}" to "${text}", but it takes ${takes}.`);
  return value;
}

export function slider(label: string, { min, max, step, value }: Parameters<Ui['slider']>[1]): SettingRow<number> {
  const inRange = (text: string): number | undefined => (+text >= min && +text <= max ? +text : undefined);
  const first = preset(label, `a number from ${min} to ${max}`, inRange) ?? value;
  const field = element('input', { type: 'range', min: `${min}`, max: `${max}`, step: `${step ?? 'any'}` });
  field.valueAsNumber = first;
  const setting = bind(label, field, first, () => field.valueAsNumber);

  // The slider announces its own value.
  const shown = setting.row.appendChild(element('span', { className: 'value', ariaHidden: 'true' }));
  const digits = step ? { maximumFractionDigits: 6 } : { maximumSignificantDigits: 3 };
  const show = (): void => void (shown.textContent = setting.value.toLocaleString('en', digits));
  field.addEventListener('input', show);
  show();
  return setting;
}

export function toggle(label: string, value: boolean): SettingRow<boolean> {
  const checked = preset(label, 'true or false', (text) => [true, false].find((one) => `${one}` === text)) ?? value;
  const field = element('input', { type: 'checkbox', checked });
  return bind(label, field, checked, () => field.checked);
}

export function choice<Choice extends string>(label: string, choices: readonly Choice[]): SettingRow<Choice> {
  const listed = choices.map((one) => `"${one}"`).join(', ');
  const first = preset(label, `one of ${listed}`, (text) => choices.find((one) => one === text)) ?? choices[0];
  const field = element('select', {}, ...choices.map((one) => new Option(one, one, false, one === first)));
  return bind(label, field, first, () => choices[field.selectedIndex]);
}
