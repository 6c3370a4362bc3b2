/** A live page moves and removes the control that has the focus. It then returns to that, or to the section around it. */
export function keepFocus(): void {
  let path: HTMLElement[] = [];
  addEventListener('focusin', (event) => {
    path = event.composedPath().filter((target) => target instanceof HTMLElement);
  });
  addEventListener('pointerdown', (event) => {
    if (!path[0]?.contains(event.target as Node)) path = [];
  });
  new MutationObserver(() => {
    if (document.activeElement !== document.body) return;
    path
      .find((element, at) => element.isConnected && (at === 0 || element.hasAttribute('tabindex')))
      ?.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}
