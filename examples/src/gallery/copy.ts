/** Resolves to whether the text reached the clipboard. If not, it is left selected. */
export async function copy(source: HTMLElement): Promise<boolean> {
  // The old way goes first: it needs no secure page and no permission, but only works during the click itself.
  getSelection()?.selectAllChildren(source);
  if (document.execCommand('copy')) return true;
  try {
    await navigator.clipboard.writeText(source.textContent);
    return true;
  } catch {
    return false;
  }
}
