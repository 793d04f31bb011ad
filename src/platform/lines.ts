import type { Readable } from 'node:stream';

/** Calls `line` for each whole line of a stream. Only a line feed ends one, and a carriage return before it is dropped. */
export function onLines(stream: Readable, line: (text: string) => void): void {
  let pending = '';
  stream.setEncoding('utf8').on('data', (chunk: string) => {
    let start = 0;
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n', start)) {
      const text = pending + chunk.slice(start, end);
      pending = '';
      start = end + 1;
      line(text.endsWith('\r') ? text.slice(0, -1) : text);
    }
    pending += chunk.slice(start);
  });
}
