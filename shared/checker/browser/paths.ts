// Names an element so that it can be found again in another copy of its page, or in another row.
// Each step is `tag.firstClass:place among those:place among all of that tag`.
import type { Path } from "../subject/page-use.ts";

function childrenOf(parent: Element): Element[] {
  const children: Element[] = [];
  for (let child = parent.firstElementChild; child; child = child.nextElementSibling) {
    children.push(child);
  }
  return children;
}

export const kindOf = (element: Element): string =>
  `${element.localName}.${encodeURIComponent(element.classList[0] ?? "")}`;

function stepTo(element: Element, parent: Element): string {
  const ofTag = childrenOf(parent).filter(({ localName }) => localName === element.localName);
  const ofKind = ofTag.filter((each) => kindOf(each) === kindOf(element));
  return `${kindOf(element)}:${ofKind.indexOf(element)}:${ofTag.indexOf(element)}`;
}

/** From the body, an id is a short cut. In a row it is not, since it may be the message's own. */
export function pathTo(element: Element, root: Element): Path {
  const parent = element.parentElement;
  if (element === root || !parent) return "";
  const { body } = element.ownerDocument;
  const isUnique = element.id && element.ownerDocument.getElementById(element.id) === element;
  if (root === body && isUnique) return `#${encodeURIComponent(element.id)}`;
  return `${pathTo(parent, root)} ${stepTo(element, parent)}`.trim();
}

/** The kind of the element that a path ends at, if that element has a class. */
export const kindAt = (path: Path): string | undefined => /(\S+\.[^\s:]+):\d+:\d+$/.exec(path)?.[1];

/** A class may change with the page's state, so a step that fails is tried by its tag alone. */
export function elementAt(path: Path, root: Element): Element | undefined {
  let element: Element | undefined = root;
  for (const step of path.split(" ").filter(Boolean)) {
    if (!element) return undefined;
    if (step.startsWith("#")) {
      element = root.ownerDocument.getElementById(decodeURIComponent(step.slice(1))) ?? undefined;
      continue;
    }
    const [kind, amongKind, amongTag] = step.split(":");
    const ofTag: Element[] = childrenOf(element).filter((each) =>
      kind.startsWith(`${each.localName}.`),
    );
    element =
      ofTag.filter((each) => kindOf(each) === kind)[Number(amongKind)] ?? ofTag[Number(amongTag)];
  }
  return element;
}
