import type { Evaluator } from '../msbuild/evaluator.js';
import { type Oracle, type Project, type Properties, type ReturnedItem, UnknownValue } from '../msbuild/model.js';
import type { EvaluatedProject } from '../msbuild/project.js';
import { readSolution } from '../msbuild/solutions/read.js';
import {
  configurationProperties,
  defaultConfiguration,
  solutionProperties,
} from '../msbuild/solutions/configuration.js';
import { isSolution, type Solution } from '../msbuild/solutions/solution.js';
import { nodeId } from './node-id.js';

/**
 * Thrown while MSBuild is being asked. The graph is read by plain synchronous functions, which is what makes it fast;
 * one that meets this is simply called again when the answers are in.
 */
export class Pending extends Error {
  constructor(readonly answers: readonly Promise<unknown>[]) {
    super('MSBuild is being asked.');
  }
}

/** Calls `read` until it no longer waits for MSBuild. */
export async function settle<T>(read: () => T): Promise<T> {
  for (;;) {
    try {
      return read();
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown;
      await Promise.all(thrown.answers);
    }
  }
}

/**
 * The results that are not `undefined`. It goes on past a value that waits, so that all the questions are asked at the
 * same time.
 */
export function gatherEach<T, R>(values: readonly T[], read: (value: T) => R | undefined): R[] {
  const answers: Promise<unknown>[] = [];
  const results = values.map((value) => {
    try {
      return read(value);
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown;
      for (const answer of thrown.answers) answers.push(answer);
      return undefined;
    }
  });
  if (answers.length) throw new Pending(answers);
  return results.includes(undefined) ? results.filter((result) => result !== undefined) : (results as R[]);
}

/** As {@link gatherEach}, for any number of results from each value. */
export function gather<T, R>(values: readonly T[], read: (value: T) => readonly R[]): R[] {
  return gatherEach(values, read).flat();
}

/** One question to MSBuild. A failure is kept, and thrown to whoever reads the answer. */
class Question<T> {
  private outcome?: () => T;
  private readonly done: Promise<void>;

  constructor(answer: Promise<T>) {
    this.done = answer.then(
      (value) => void (this.outcome = () => value),
      (failure: unknown) =>
        void (this.outcome = () => {
          throw failure;
        }),
    );
  }

  answer(): T {
    if (!this.outcome) throw new Pending([this.done]);
    return this.outcome();
  }
}

interface Entry {
  own?: EvaluatedProject | UnknownValue;
  real?: Question<Project>;
  skips?: readonly ReturnedItem[] | Question<readonly ReturnedItem[]>;
  asked?: string;
}

/** Each project's evaluation: the TypeScript evaluator's, until a value is read that only MSBuild knows. */
export class Evaluations {
  /** For each file that MSBuild was asked about, the first reason. */
  readonly questions = new Map<string, string>();
  private readonly entries = new Map<string, Entry>();
  private readonly solutions = new Map<string, Solution>();

  constructor(
    readonly evaluator: Evaluator,
    readonly oracle: Oracle,
  ) {}

  exists(path: string): boolean {
    return this.evaluator.disk.kind(path) === 'file';
  }

  solution(path: string): Solution {
    const solution = this.solutions.get(path) ?? readSolution(path, this.evaluator.disk.overlay);
    this.solutions.set(path, solution);
    this.evaluator.disk.read.add(path).add(solution.path);
    return solution;
  }

  /** The TypeScript evaluator's, whose values may be unknown. Nothing where only MSBuild can load the project. */
  own(path: string, globals: Properties): EvaluatedProject | undefined {
    const own = (this.entry(path, globals).own ??= this.evaluate(path, globals));
    return own instanceof UnknownValue ? undefined : own;
  }

  /** Throws {@link Pending}, never `UnknownValue`. */
  read<T>(path: string, globals: Properties, reader: (project: Project) => T): T {
    const entry = this.entry(path, globals);
    if (!entry.real) {
      try {
        const own = (entry.own ??= this.evaluate(path, globals));
        if (own instanceof UnknownValue) throw own;
        return reader(own);
      } catch (thrown) {
        this.note(path, entry, thrown);
        entry.real ??= new Question(this.oracle.evaluate(path, globals));
      }
    }
    return reader(entry.real.answer());
  }

  /** What the project's ShouldSkipProject target returns. Throws {@link Pending}. */
  skips(path: string, globals: Properties): readonly ReturnedItem[] {
    const entry = this.entry(path, globals);
    if (!entry.skips) {
      const own = this.own(path, globals);
      try {
        if (own) entry.skips = own.runTarget('ShouldSkipProject');
        else if (!this.read(path, globals, (real) => real.targets.has('shouldskipproject'))) entry.skips = [];
      } catch (thrown) {
        this.note(path, entry, thrown);
      }
      entry.skips ??= new Question(this.oracle.runTarget(path, globals, 'ShouldSkipProject'));
    }
    return entry.skips instanceof Question ? entry.skips.answer() : entry.skips;
  }

  /** Why MSBuild was asked about this node, if it was. */
  asked(id: string): string | undefined {
    return this.entries.get(id)?.asked;
  }

  private evaluate(path: string, globals: Properties): EvaluatedProject | UnknownValue {
    try {
      if (!isSolution(path)) return this.evaluator.evaluate(path, globals);
      const solution = this.solution(path);
      const presets = { ...configurationProperties(defaultConfiguration(solution)), ...solutionProperties(solution) };
      return this.evaluator.evaluateSolution(solution.path, globals, presets);
    } catch (thrown) {
      if (thrown instanceof UnknownValue) return thrown;
      throw thrown;
    }
  }

  private note(path: string, entry: Entry, thrown: unknown): void {
    if (!(thrown instanceof UnknownValue)) throw thrown;
    entry.asked ??= thrown.message;
    if (!this.questions.has(path)) this.questions.set(path, thrown.message);
  }

  private entry(path: string, globals: Properties): Entry {
    const id = nodeId(path, globals);
    let entry = this.entries.get(id);
    if (!entry) this.entries.set(id, (entry = {}));
    return entry;
  }
}
