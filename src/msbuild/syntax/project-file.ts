import { compact } from '../../platform/collections.js';
import { unescape } from '../escaping.js';
import { folderOf } from '../paths.js';
import type { XmlElement } from '../xml/tree.js';
import { parseItemGroup, parsePropertyGroup, type Place } from './groups.js';
import type { Choose, Import, ProjectFile, Statement, TargetElement } from './statements.js';
import { conditionOf, elementsOf, invalid, misplaced, required } from './validation.js';

const NAMESPACE = 'http://schemas.microsoft.com/developer/msbuild/2003';
const IN_PROJECT =
  'PropertyGroup, ItemGroup, ItemDefinitionGroup, Import, ImportGroup, Choose, Target, UsingTask, Sdk and ProjectExtensions';
const TARGET_ATTRIBUTES =
  'Name Inputs Outputs KeepDuplicateOutputs DependsOnTargets BeforeTargets AfterTargets Returns'.split(' ');

/** Checks a file's structure as MSBuild does when it loads it, whatever its conditions say. */
export function parseProjectFile(root: XmlElement): ProjectFile {
  const namespace = root.attribute('xmlns') ?? '';
  if (root.name !== 'Project') throw invalid(`The root element is <${root.name}>, but must be <Project>.`, root);
  if (namespace && namespace.toLowerCase() !== NAMESPACE) {
    throw invalid(`The namespace of <Project> must be ${NAMESPACE}, or none.`, root);
  }
  const attribute = root.attribute('Sdk')?.trim();
  const sdks = attribute ? attribute.split(';').map((reference) => sdkName(reference, root)) : [];
  const statements: Statement[] = [];
  for (const element of elementsOf(root)) {
    if (element.name === 'Sdk') sdks.push(sdkName(required(element, 'Name').value, element));
    else if (element.name !== 'UsingTask' && element.name !== 'ProjectExtensions') {
      statements.push(parseStatement(element, root, { namespace }));
    }
  }
  return { root, path: root.source.file, folder: folderOf(root.source.file), sdks, statements: compact(statements) };
}

function sdkName(reference: string, element: XmlElement): string {
  const parts = reference.split('/');
  const name = parts[0]?.trim();
  if (name && parts.length <= 2) return name;
  throw invalid(`"${reference}" does not name an SDK. Write Name or Name/Version.`, element);
}

function parseStatement(element: XmlElement, parent: XmlElement, place: Place): Statement {
  switch (element.name) {
    case 'PropertyGroup':
      return parsePropertyGroup(element, place);
    case 'ItemGroup':
    case 'ItemDefinitionGroup':
      return parseItemGroup(element, place);
    case 'Import':
      return parseImport(element, parent);
    case 'ImportGroup': {
      const imports = elementsOf(element).map((child) => parseImport(child, element));
      return { kind: 'ImportGroup', condition: conditionOf(element), imports };
    }
    case 'Choose':
      return parseChoose(element, place);
    case 'Target':
      return parseTarget(element, { ...place, inTarget: true });
    default:
      throw misplaced(element, parent, IN_PROJECT);
  }
}

function parseImport(element: XmlElement, parent: XmlElement): Import {
  if (element.name !== 'Import') throw misplaced(element, parent, 'Import');
  const [child] = elementsOf(element);
  if (child) throw misplaced(child, element, '');
  const condition = conditionOf(element, ['Project', 'Sdk', 'Version', 'MinimumVersion']);
  return { kind: 'Import', element, condition, project: required(element, 'Project'), sdk: element.attribute('Sdk') };
}

function parseChoose(choose: XmlElement, place: Place): Choose {
  const children = elementsOf(choose);
  if (children[0]?.name !== 'When') throw invalid('<Choose> must start with a <When>.', choose);
  if (conditionOf(choose)) throw invalid('<Choose> cannot have a condition. Put it on a <When>.', choose);
  const branches = children.map((branch) => {
    const isOtherwise = branch.name === 'Otherwise' && branch === children.at(-1) && !conditionOf(branch);
    if (branch.name !== 'When' && !isOtherwise) throw misplaced(branch, choose, 'When and one last, plain Otherwise');
    const statements = elementsOf(branch).map((element) => {
      if (/^(PropertyGroup|ItemGroup|ItemDefinitionGroup|Choose)$/.test(element.name)) {
        return parseStatement(element, branch, place);
      }
      throw misplaced(element, branch, 'PropertyGroup, ItemGroup, ItemDefinitionGroup and Choose');
    });
    return { condition: isOtherwise ? undefined : required(branch, 'Condition'), statements };
  });
  return { kind: 'Choose', branches };
}

function parseTarget(element: XmlElement, place: Place): TargetElement {
  const condition = conditionOf(element, TARGET_ATTRIBUTES);
  const name = unescape(required(element, 'Name').value);
  if (/[$@()%*?.]/.test(name))
    throw invalid(`The name of a target cannot hold any of $@()%*?. Rename ${name}.`, element);
  const steps = elementsOf(element).map((step) => {
    if (step.name === 'PropertyGroup') return parsePropertyGroup(step, place);
    if (step.name === 'ItemGroup') return parseItemGroup(step, place);
    if (step.name === 'ItemDefinitionGroup') throw misplaced(step, element, '');
    return { kind: 'Task' as const, name: step.name };
  });
  return { kind: 'Target', name, element, condition, steps };
}
