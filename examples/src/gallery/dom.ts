export function byId(id: string): HTMLElement {
  return document.getElementById(id)!;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  created.append(...children);
  return created;
}

/** A link to this page with one query parameter changed, or removed when `value` is empty. */
export function link(text: string, parameter: string, value: string, current = false): HTMLAnchorElement {
  const query = new URLSearchParams(location.search);
  if (value) query.set(parameter, value);
  else query.delete(parameter);
  const anchor = element('a', text);
  anchor.href = `?${query}`;
  if (current) anchor.ariaCurrent = 'page';
  return anchor;
}
