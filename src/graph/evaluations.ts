import type { Evaluator } from '../msbuild/evaluator.js';
import type { Oracle, Project, Properties, ReturnedItem } from '../msbuild/model.js';
import type { EvaluatedProject } from '../msbuild/project.js';
import { readSolution } from '../msbuild/solutions/read.js';
import {
  configurationProperties,
  defaultConfiguration,
  solutionProperties,
} from '../msbuild/solutions/configuration.js';
import { isSolution, type Solution } from '../msbuild/solutions/solution.js';
import { UnknownValue } from '../msbuild/unknown.js';
import { nodeId } from './node-id.js';
import { Answer } from './pending.js';

interface Entry {
  own?: EvaluatedProject | UnknownValue;
  real?: Answer<Project>;
  skips?: readonly ReturnedItem[] | Answer<readonly ReturnedItem[]>;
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

  /** Throws `Pending`, never `UnknownValue`. */
  read<T>(path: string, globals: Properties, reader: (project: Project) => T): T {
    const entry = this.entry(path, globals);
    if (!entry.real) {
      try {
        const own = (entry.own ??= this.evaluate(path, globals));
        if (own instanceof UnknownValue) throw own;
        return reader(own);
      } catch (thrown) {
        this.note(path, entry, thrown);
        entry.real ??= new Answer(this.oracle.evaluate(path, globals));
      }
    }
    return reader(entry.real.get());
  }

  /** What the project's ShouldSkipProject target returns. Throws `Pending`. */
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
      entry.skips ??= new Answer(this.oracle.runTarget(path, globals, 'ShouldSkipProject'));
    }
    return entry.skips instanceof Answer ? entry.skips.get() : entry.skips;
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
