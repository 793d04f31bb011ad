type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Strings become text nodes. The page parses no markup, so a name can never become any. */
export type Child = Node | string | false | undefined;

export function fill<T extends Element>(target: T, children: readonly Child[]): T {
  const fragment = document.createDocumentFragment();
  for (const child of children) if (child) fragment.append(child);
  target.replaceChildren(fragment);
  return target;
}

function withAttributes<T extends Element>(target: T, attributes: Attributes): T {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) target.setAttribute(name, `${value}`);
  return target;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  children: readonly Child[] = [],
): HTMLElementTagNameMap[Tag] {
  return fill(withAttributes(document.createElement(tag), attributes), children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  children: readonly Child[] = [],
): SVGElementTagNameMap[Tag] {
  return fill(withAttributes(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes), children);
}

export function button(attributes: Attributes, children: readonly Child[], onClick: () => void): HTMLButtonElement {
  const made = html('button', { type: 'button', ...attributes }, children);
  made.addEventListener('click', onClick);
  return made;
}

export function classes(...names: readonly (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}
