export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Makes an element with these properties. Strings among the children stay text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

/** Shows a message in an element that is hidden without one. */
export function say(id: string, message: string): void {
  Object.assign(byId(id), { textContent: message, hidden: !message });
}

export const messageOf = (cause: unknown): string => (cause instanceof Error ? cause.message : String(cause));

export const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);
