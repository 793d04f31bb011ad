import type { Verb } from './arguments/verbs.js';
import type { Command } from './invocation.js';

const work = async (): Promise<Command> => (await import('./commands/work.js')).work;

/** Each command is loaded when it is asked for, so that it pays for no other. */
export const COMMANDS: Readonly<Record<Verb, () => Promise<Command>>> = {
  completion: async () => (await import('./commands/completion.js')).completion,
  build: work,
  test: work,
  pack: work,
  publish: work,
  clean: work,
  rebuild: work,
  restore: work,
  run: work,
  list: async () => (await import('./commands/list.js')).list,
  graph: async () => (await import('./commands/graph.js')).graph,
  eval: async () => (await import('./commands/eval.js')).evaluate,
  why: async () => (await import('./commands/why.js')).why,
  check: async () => (await import('./commands/check.js')).check,
  init: async () => (await import('./commands/init.js')).init,
  sln: async () => (await import('./commands/sln.js')).sln,
  cache: async () => (await import('./commands/cache.js')).cache,
  stop: async () => (await import('./commands/stop.js')).stop,
};
