import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../platform/package.js';
import type { PageData } from '../graph/model.js';
import { escapeText } from '../markup.js';

/** scripts/bundle.mjs makes these from the folder `browser`. */
function asset(name: string): string {
  return readFileSync(join(packageRoot(), 'dist', name), 'utf8');
}

/** No name can end the element, nor be a command of a CI service when the page is printed. */
function embedded(data: PageData): string {
  return JSON.stringify(data).replaceAll('<', '\\u003c').replaceAll('#', '\\u0023');
}

/** One file. Its policy lets only its own script run, and lets nothing be fetched. */
export function htmlFormat(data: PageData): string {
  const script = asset('page.js');
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${escapeText(data.title)}: project graph</title>
<link rel="icon" href="data:,">
<style>${asset('page.css')}</style>
</head>
<body>
<noscript>This page needs JavaScript. <code>traverse graph</code> prints the same graph as text.</noscript>
<script id="data" type="application/json">${embedded(data)}</script>
<script>${script}</script>
</body>
</html>
`;
}
