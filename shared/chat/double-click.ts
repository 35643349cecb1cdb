// A click that removes something puts another button under the pointer, just in time for the
// second half of a double click.

/** Where either click is in an element marked `data-once`, only the first of the two counts. */
export function guardDoubleClicks(): void {
  let beganOnMarked = false;

  function onClick(event: MouseEvent): void {
    const isMarked = event.target instanceof Element && !!event.target.closest("[data-once]");
    // `detail` counts the clicks that follow each other quickly in one place.
    if (event.detail <= 1) {
      beganOnMarked = isMarked;
    } else if (beganOnMarked || isMarked) {
      event.preventDefault();
      event.stopPropagation();
    }
  }
  document.addEventListener("click", onClick, { capture: true });
}
