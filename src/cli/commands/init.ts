import { resolve } from 'node:path';
import { initialize } from '../../scaffold/init/init.js';
import type { Command } from '../invocation.js';

export const init: Command = async ({ operand, flags, cwd, print, report }) => {
  const { lines, warnings } = initialize({
    folder: resolve(cwd, operand ?? ''),
    cwd,
    solution: flags.value('from'),
    perFolder: flags.has('perFolder'),
    dryRun: flags.has('dryRun'),
  });
  print(lines.join('\n'));
  for (const warning of warnings) report(warning);
  return 0;
};
