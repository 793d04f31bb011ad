import { type Framework, parseFramework, UNSUPPORTED } from '../../frameworks/framework.js';
import { NO_VERSION, parseVersion, version } from '../../frameworks/version.js';
import type { Project } from '../../msbuild/model.js';
import { ifKnown } from '../../msbuild/unknown.js';
import { globalValue } from '../globals.js';
import { usesSdk } from '../sdks.js';
import { entries } from '../values.js';

/** How a project builds: once, once for each framework, or as a script that knows nothing of frameworks. */
export interface Shape {
  readonly common: boolean;
  readonly frameworks: readonly string[];
  /** None for an outer build or a script. */
  readonly framework?: string;
  readonly outer: boolean;
}

const shapes = new WeakMap<Project, Shape>();

/** Each reference to a project asks for this, so it is kept. */
export function shapeOf(project: Project): Shape {
  let shape = shapes.get(project);
  if (!shape) shapes.set(project, (shape = readShape(project)));
  return shape;
}

function readShape(project: Project): Shape {
  const common = usesSdk(project, 'Microsoft.NET.Sdk') || project.property('CommonTargetsPath');
  if (!common) return { common: false, frameworks: [], outer: false };
  const single = project.property('TargetFramework').trim();
  const listed = !single || globalValue(project.globals, 'TargetFramework') ? listedFrameworks(project) : [];
  if (!single && listed.length) return { common: true, frameworks: listed, outer: true };
  const framework = single || legacyFramework(project);
  if (!framework) return { common: true, frameworks: [], outer: false };
  return { common: true, frameworks: listed.length ? listed : [framework], framework, outer: false };
}

function listedFrameworks(project: Project): string[] {
  const names = entries(project.property('TargetFrameworks'));
  return names.filter(
    (name, index) => names.findIndex((other) => other.toLowerCase() === name.toLowerCase()) === index,
  );
}

/** A project without an SDK names only the version of .NET Framework. */
function legacyFramework(project: Project): string | undefined {
  const written = ifKnown(() => project.property('TargetFrameworkVersion'));
  const identifier = ifKnown(() => project.property('TargetFrameworkIdentifier')) ?? '';
  if (!written) return undefined;
  return ['', '.netframework'].includes(identifier.toLowerCase())
    ? `net${written.replace(/\D/g, '')}`
    : `${identifier},Version=${written}`;
}

/** What one of a project's framework names stands for. `project` is the build for that name. */
export function frameworkOf(name: string, project: Project): Framework {
  const framework = parseFramework(name);
  if (framework.identifier === UNSUPPORTED) {
    const [identifier, number] = ['Identifier', 'Version'].map((part) => project.property(`TargetFramework${part}`));
    return identifier && number ? parseFramework(`${identifier},Version=${number}`) : framework;
  }
  if (!framework.platform || framework.platformVersion !== NO_VERSION) return framework;
  const written = parseVersion(ifKnown(() => project.property('TargetPlatformVersion')) ?? '');
  const implied = framework.platform.toLowerCase() === 'windows' ? version(7) : NO_VERSION;
  return { ...framework, platformVersion: written?.some(Boolean) ? written : implied };
}
