import { LANGUAGE } from '../diagnostics/codes/language.js';
import { InputError } from '../diagnostics/diagnostic.js';
import type { Environment } from '../platform/environment.js';
import { Disk, type Overlay } from './disk.js';
import { locate } from './faults.js';
import { Files } from './files.js';
import { keyOf } from './letter-case.js';
import type { Properties } from './model.js';
import { folderOf } from './paths.js';
import { EvaluatedProject } from './project.js';
import { initialProperties, isReservedProperty } from './properties/built-in.js';
import { PropertyPass } from './properties/pass.js';
import { PropertyStore } from './properties/store.js';
import { runSolution } from './sdk/solution.js';
import { parseProjectFile } from './syntax/project-file.js';
import type { ProjectFile } from './syntax/statements.js';
import type { UnknownValue } from './unknown.js';
import { parseXml } from './xml/parse.js';
import { readXml } from './xml/read.js';

export interface EvaluatorOptions {
  readonly env: Environment;
  /** Where the command started. */
  readonly cwd: string;
  /**
   * What property functions resolve relative paths against. A build runs in each project's own folder, which is the
   * default; `dotnet msbuild -getProperty` stays where it started.
   */
  readonly workingFolder?: string;
  readonly overlay?: Overlay;
}

/** Evaluates projects without MSBuild. It reads each file and folder once, so one instance serves one command. */
export class Evaluator {
  readonly disk: Disk;
  private readonly parsed = new Map<string, ProjectFile>();
  private readonly initial: ReadonlyMap<string, string | UnknownValue>;

  constructor(private readonly options: EvaluatorOptions) {
    this.disk = new Disk(options.overlay);
    this.initial = initialProperties(options.env, options.cwd);
  }

  /** `path` is absolute. Throws `InputError` for bad input, and `UnknownValue` where nothing can be known. */
  evaluate(path: string, globals: Properties): EvaluatedProject {
    const file = this.load(path);
    const pass = this.start(path, globals);
    try {
      pass.run(file);
    } catch (thrown) {
      throw locate(thrown, file.root);
    }
    return new EvaluatedProject(pass, path, globals, file.root);
  }

  /**
   * The project that MSBuild makes of a solution, as far as the repository's files shape it. `presets` are the
   * properties that the solution itself gives, escaped; Directory.Solution.props comes before them.
   */
  evaluateSolution(path: string, globals: Properties, presets: Properties): EvaluatedProject {
    const pass = this.start(`${path}.metaproj`, globals);
    runSolution(pass, path, presets);
    return new EvaluatedProject(pass, path, globals, parseXml('<Project />', path));
  }

  private start(path: string, globals: Properties): PropertyPass {
    const reserved = Object.keys(globals).find((name) => isReservedProperty(keyOf(name)));
    if (reserved)
      throw new InputError(LANGUAGE.reservedName, `MSBuild reserves the property ${reserved}. Do not set it.`);
    const files = new Files(this.disk, this.options.workingFolder ?? folderOf(path));
    const store = new PropertyStore(path, files, this.initial, globals);
    return new PropertyPass(path, store, this.options.env, this.load);
  }

  private readonly load = (path: string): ProjectFile => {
    let file = this.parsed.get(path);
    if (!file) {
      this.disk.read.add(path);
      const replaced = this.options.overlay?.get(path);
      if (replaced === null) throw new InputError(LANGUAGE.unreadableFile, 'The file does not exist.', { file: path });
      this.parsed.set(path, (file = parseProjectFile(readXml(path, replaced))));
    }
    return file;
  };
}
