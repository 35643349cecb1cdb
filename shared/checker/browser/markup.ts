// Reads HTML with parse5, which is jsdom's own parser. It needs no window, and so takes no time.
import { type DefaultTreeAdapterTypes as Html, parse } from "parse5";

/** Each element knows where it stands in the text. */
export const parsePage = (html: string): Html.Document =>
  parse(html, { sourceCodeLocationInfo: true });

/** The elements of these kinds, in the order of the page. What is in a template is not in the page. */
export function elementsIn(parent: Html.ParentNode, ...kinds: string[]): Html.Element[] {
  return parent.childNodes.flatMap((child) => {
    if (!("tagName" in child)) return [];
    return [...(kinds.includes(child.tagName) ? [child] : []), ...elementsIn(child, ...kinds)];
  });
}

export const attributeOf = (element: Html.Element, name: string): string | undefined =>
  element.attrs.find((attribute) => attribute.name === name)?.value;

export const textIn = (node?: Html.ChildNode): string =>
  node && "value" in node ? node.value : "";
