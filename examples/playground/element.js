/** Children that are strings become text nodes, never markup. */
export function element(name, className, ...children) {
  const node = Object.assign(document.createElement(name), { className });
  node.append(...children);
  return node;
}
