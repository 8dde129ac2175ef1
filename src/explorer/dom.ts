// The only way into the document. It makes elements and text nodes, and parses nothing, so no text can become markup.

export type Child = Node | string | false | null | undefined | Child[];

type Attributes = Record<string, string | number | false | undefined>;

const SVG = "http://www.w3.org/2000/svg";

/** Control characters, and the invisible ones that could make a name or the amount beside it read as another. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}]/gu;

export function visible(text: string): string {
  return text.replace(UNPRINTABLE, "\uFFFD");
}

function nodesOf(child: Child): Node[] {
  if (Array.isArray(child)) return child.flatMap(nodesOf);
  if (!child) return [];
  return [typeof child === "string" ? document.createTextNode(visible(child)) : child];
}

/** `selector` is a tag with any classes, such as `p.note`. */
export function element(selector: string, attributes: Attributes = {}, ...children: Child[]): Element {
  const [tag = "", ...classes] = selector.split(".");
  const made = tag === "svg" || tag === "rect" ? document.createElementNS(SVG, tag) : document.createElement(tag);
  made.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) made.setAttribute(name, visible(`${value}`));
  }
  made.append(...nodesOf(children));
  return made;
}

function identityOf(node: Node): string {
  return `${node.nodeName} ${node instanceof Element ? node.getAttribute("data-key") : ""}`;
}

function update(node: Node, wanted: Node): Node {
  if (!(node instanceof Element && wanted instanceof Element)) {
    if (node.nodeValue !== wanted.nodeValue) node.nodeValue = wanted.nodeValue;
    return node;
  }
  for (const name of new Set([...node.getAttributeNames(), ...wanted.getAttributeNames()])) {
    const value = wanted.getAttribute(name);
    // The reader opens and closes a `details`.
    if (name === "open" || value === node.getAttribute(name)) continue;
    if (value === null) node.removeAttribute(name);
    else node.setAttribute(name, value);
  }
  show(node, Array.from(wanted.childNodes));
  return node;
}

/** Makes these a parent's children. What is there already stays, so that a refresh keeps the focus and the selection. */
export function show(parent: Element, children: Child): void {
  const unused = Array.from(parent.childNodes);
  const nodes = nodesOf(children).map((wanted) => {
    const index = unused.findIndex((node) => identityOf(node) === identityOf(wanted));
    return index < 0 ? wanted : update(unused.splice(index, 1)[0] as Node, wanted);
  });
  for (const node of unused) node.remove();
  for (const [index, node] of nodes.entries()) {
    if (parent.childNodes[index] !== node) parent.insertBefore(node, parent.childNodes[index] ?? null);
  }
}
