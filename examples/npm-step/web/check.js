import assert from 'node:assert';
import { readFileSync } from 'node:fs';

assert.doesNotMatch(readFileSync('dist/index.html', 'utf8'), /<link/, 'Every style sheet is to be inside the page.');
