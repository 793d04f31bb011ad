import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const source = (name) => readFileSync(`src/${name}`, 'utf8');
const page = source('index.html').replace(
  /<link rel="stylesheet" href="(.+?)" \/>/g,
  (_, name) => `<style>${source(name)}</style>`,
);

mkdirSync('dist', { recursive: true });
writeFileSync('dist/index.html', page);
