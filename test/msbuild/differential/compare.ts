import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../../src/diagnostics/diagnostic.js';
import { Evaluator } from '../../../src/msbuild/evaluator.js';
import type { Item } from '../../../src/msbuild/model.js';
import type { EvaluatedProject } from '../../../src/msbuild/project.js';
import { attempt, UnknownValue } from '../../../src/msbuild/unknown.js';
import { type Answer, askMSBuild, type Request } from './msbuild.js';

export interface Sample {
  files: Record<string, string>;
  project: string;
  globals: Record<string, string>;
}

export interface Comparison {
  /** Each value that the evaluator gave and MSBuild did not. */
  differences: string[];
  /** How many values both gave alike, and how many projects both refused. */
  agreed: number;
  refused: number;
  /** For each property and `@(type)` that the evaluator left to MSBuild, the reason in each project. */
  unknown: Map<string, string[]>;
}

/** Writes each sample to a folder of its own. */
export function writeSamples(root: string, samples: Sample[]): Request[] {
  return samples.map(({ files, project, globals }, index) => {
    for (const [name, text] of Object.entries(files)) {
      const path = join(root, `${index}`, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
    return { path: join(root, `${index}`, project), globals };
  });
}

/** Compares every property, item and target that MSBuild has. Unknown is never wrong, but it is counted. */
export function compare(requests: Request[]): Comparison {
  const result: Comparison = { differences: [], agreed: 0, refused: 0, unknown: new Map() };
  const evaluator = new Evaluator({ env: process.env, cwd: process.cwd() });
  const answers = askMSBuild(requests);
  const everywhere = (names: (answer: Answer) => string[]) => [
    ...new Set(answers.flatMap((answer) => (answer.error ? [] : names(answer)))),
  ];
  const properties = everywhere((answer) => Object.keys(answer.properties));
  const types = everywhere((answer) => answer.items.map(({ type }) => type.toLowerCase()));
  answers.forEach((answer, index) => {
    const { path, globals } = requests[index]!;
    const differ = (text: string) => result.differences.push(`${path} ${JSON.stringify(globals)}: ${text}`);
    const check = (name: string, read: () => unknown, expected: unknown) => {
      const value = attempt(read);
      if (value instanceof UnknownValue) result.unknown.set(name, pushed(result.unknown.get(name), value.message));
      else if (JSON.stringify(value) === JSON.stringify(expected)) result.agreed++;
      else differ(`${name} is ${JSON.stringify(value)}, but MSBuild has ${JSON.stringify(expected)}`);
    };
    try {
      const project = attempt(() => evaluator.evaluate(path, globals));
      if (project instanceof UnknownValue) return check('(project)', () => evaluator.evaluate(path, globals), null);
      const isSure = !(attempt(() => project.validate()) instanceof UnknownValue);
      if (!answer.error) compareValues(project, answer, properties, types, check);
      // The SDK's own files can fail on nonsense, and the evaluator does not read them.
      else if (isSure && !/[\\/]sdk[\\/]\d.*\.(props|targets)\b/.test(answer.error))
        differ(`accepted, but MSBuild says: ${answer.error}`);
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      if (answer.error) result.refused++;
      else differ(`refused, but MSBuild accepts it: ${thrown.message}`);
    }
  });
  return result;
}

function pushed(list: string[] = [], text: string) {
  list.push(text);
  return list;
}

type Check = (name: string, read: () => unknown, expected: unknown) => void;

/** What tells the process that MSBuild ran in from this one. */
const OF_THE_PROCESS = /^(_|MSBuildStartupDirectory|DOTNET_.*|_?MSBUILD[A-Z_]+|OLDPWD|PWD)$/;

function compareValues(project: EvaluatedProject, answer: Answer, properties: string[], types: string[], check: Check) {
  const values = new Map(Object.entries(answer.properties).map(([name, value]) => [name.toLowerCase(), value]));
  for (const name of properties) {
    if (!OF_THE_PROCESS.test(name)) check(name, () => project.property(name), values.get(name.toLowerCase()) ?? '');
  }
  for (const type of types) {
    const expected = answer.items.filter((item) => item.type.toLowerCase() === type).map(({ metadata }) => metadata);
    const identities = expected.map(({ Identity }) => Identity);
    check(`@(${type})`, () => project.items(type).map(({ include }) => include), identities);
    const items = attempt(() => project.items(type));
    if (items instanceof UnknownValue || items.map(({ include }) => include).join() !== identities.join()) continue;
    items.forEach((item, index) => compareMetadata(type, item, expected[index]!, check));
  }
  const own = Object.entries(answer.targets).filter(
    ([, file]) => file === project.path || project.imports.includes(file),
  );
  check('(targets)', () => [...project.targets.keys()].sort(), own.map(([name]) => name.toLowerCase()).sort());
}

function compareMetadata(type: string, item: Item, expected: Record<string, string>, check: Check) {
  const values = new Map(Object.entries(expected).map(([name, value]) => [name.toLowerCase(), value]));
  for (const name of new Set([...values.keys(), ...item.metadataNames().map((name) => name.toLowerCase())])) {
    check(`%(${type}.${name})`, () => item.metadata(name), values.get(name));
  }
}
