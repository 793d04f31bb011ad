import { escape, unescape } from '../escaping.js';
import { keyOf } from '../letter-case.js';
import { combined, is, keep, orElse } from './rules.js';
import type { Rule, Rules } from './stage.js';

/** A file that MSBuild imports from the nearest folder above a project, and the properties that steer the search. */
export interface DirectoryFile {
  readonly name: string;
  /** The lower-case names of the properties that switch the import on and that hold the path. */
  readonly enabled: string;
  readonly path: string;
  /** Those two and the other properties of the search. While no one sets any, it finds the file by its usual name. */
  readonly keys: readonly string[];
  readonly rules: Rules;
}

function directoryFile(file: string, switchDefault: Rule = orElse('true')): DirectoryFile {
  const stem = file.replaceAll(/\.(.)/g, (_, letter: string) => letter.toUpperCase());
  const [enabled, path, name, base] = [`Import${stem}`, `${stem}Path`, `_${stem}File`, `_${stem}BasePath`];
  const whenSearched = (rule: Rule): Rule =>
    orElse((view, key) =>
      (!view.now(enabled) || is(view, enabled)) && !view.before(path) ? rule(view, key) : undefined,
    );
  const rules: Record<string, Rule> = {
    [enabled]: switchDefault,
    [name]: whenSearched(() => file),
    [base]: whenSearched((view) =>
      escape(view.files.folderAbove(unescape(view.now('MSBuildProjectDirectory')), unescape(view.now(name)))),
    ),
    [path]: whenSearched((view) => view.now(base) && combined(view.now(base), view.now(name))),
  };
  return { name: file, enabled: keyOf(enabled), path: keyOf(path), keys: Object.keys(rules).map(keyOf), rules };
}

export const BUILD_PROPS = directoryFile('Directory.Build.props');
export const BUILD_TARGETS = directoryFile('Directory.Build.targets');
export const PACKAGES_PROPS = directoryFile('Directory.Packages.props');
export const SOLUTION_PROPS = directoryFile('Directory.Solution.props', keep);
export const SOLUTION_TARGETS = directoryFile('Directory.Solution.targets', keep);
