import { XmlElement, type XmlText } from './tree.js';

/** The value of a property or metadata element: its text, or its markup where it holds more than text. */
export function contentOf(element: XmlElement, namespace: string): string {
  const { nodes } = element;
  const isText = nodes.every((node) => !(node instanceof XmlElement) && node.kind !== 'cdata');
  if (isText) return textOf(element);
  const markup = nodes.map((node) => markupOf(node, namespace)).join('');
  return markup.trimStart().startsWith('<![CDATA[') ? textOf(element) : markup;
}

/** The text in a node and beneath it, without comments. */
export function textOf(node: XmlElement | XmlText): string {
  if (!(node instanceof XmlElement)) return node.kind === 'comment' ? '' : node.text;
  let text = '';
  for (const child of node.nodes) text += textOf(child);
  return text;
}

function markupOf(node: XmlElement | XmlText, namespace: string): string {
  if (!(node instanceof XmlElement)) {
    if (node.kind === 'text') return encodeText(node.text);
    return node.kind === 'cdata' ? `<![CDATA[${node.text}]]>` : `<!--${node.text}-->`;
  }
  const attributes = node.attributes.map(({ name, value }) => ` ${name}="${encodeAttribute(value)}"`);
  if (namespace && !node.attributeNode('xmlns') && !node.name.includes(':')) attributes.push(` xmlns="${namespace}"`);
  const tag = node.name + attributes.join('');
  if (node.selfClosing) return `<${tag} />`;
  return `<${tag}>${node.nodes.map((child) => markupOf(child, '')).join('')}</${node.name}>`;
}

export function encodeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function encodeAttribute(text: string): string {
  return encodeText(text).replaceAll('"', '&quot;').replaceAll('\r', '&#xD;').replaceAll('\n', '&#xA;');
}
