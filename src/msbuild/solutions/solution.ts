import { GRAPH } from '../../diagnostics/codes/graph.js';
import { InputError, type Position } from '../../diagnostics/diagnostic.js';

export interface Configuration {
  readonly configuration: string;
  readonly platform: string;
}

export interface ProjectConfiguration extends Configuration {
  /** Whether its box is ticked in Configuration Manager. */
  readonly builds: boolean;
}

export interface Dependency {
  readonly path: string;
  readonly position: Position;
}

export interface SolutionProject {
  /** Absolute. */
  readonly path: string;
  /** A GUID in braces. */
  readonly id: string;
  readonly position: Position;
  /** Those that the solution records, beside the project's own references. */
  readonly dependencies: readonly Dependency[];
  /** By the lower-case {@link fullName} of the solution's configuration. */
  readonly configurations: ReadonlyMap<string, ProjectConfiguration>;
  /** Set where a solution filter leaves it out. */
  readonly filteredOut?: boolean;
}

/** A `.sln` or `.slnx` file, without its folders. */
export interface Solution {
  /** Of a filter: the solution that it filters. */
  readonly path: string;
  readonly configurations: readonly Configuration[];
  readonly projects: readonly SolutionProject[];
}

export function isSolution(path: string): boolean {
  return /\.sln[xf]?$/i.test(path);
}

export function fullName({ configuration, platform }: Configuration): string {
  return platform ? `${configuration}|${platform}` : configuration;
}

export function parseFullName(name: string): Configuration {
  const [configuration = '', platform = ''] = name.split('|');
  return { configuration, platform };
}

/** Solutions call it "Any CPU", projects "AnyCPU". */
export function projectPlatform(platform: string): string {
  return platform.toLowerCase() === 'any cpu' ? 'AnyCPU' : platform;
}

export function badSolution(message: string, at: Position): InputError {
  return new InputError(GRAPH.badSolution, message, at);
}
