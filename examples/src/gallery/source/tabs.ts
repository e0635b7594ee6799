/** Makes a row of buttons one stop of the Tab key, with the arrows, Home and End to move along it. */
export function connectTabs(list: HTMLElement, tabs: readonly HTMLElement[], onSelect: (index: number) => void): void {
  list.replaceChildren(...tabs);
  for (const [index, tab] of tabs.entries()) {
    tab.role = 'tab';
    tab.setAttribute('aria-controls', 'editor');
    tab.addEventListener('click', () => onSelect(index));
    tab.addEventListener('keydown', (event) => {
      const moves: Record<string, number> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
      if (!(event.key in moves) || event.altKey || event.metaKey) return;
      event.preventDefault();
      const next = (moves[event.key] + tabs.length) % tabs.length;
      onSelect(next);
      tabs[next].focus();
    });
  }
}

export function markSelected(tabs: readonly HTMLElement[], selected: number): void {
  for (const [index, tab] of tabs.entries()) {
    tab.ariaSelected = `${index === selected}`;
    tab.tabIndex = index === selected ? 0 : -1;
  }
}
