import type { Site, XmlAttribute, XmlElement } from '../xml/tree.js';

interface Conditional {
  readonly condition?: XmlAttribute;
}

/** A property, or one piece of metadata. */
export interface Assignment extends Conditional {
  readonly name: string;
  /** The name in lower case. */
  readonly key: string;
  readonly value: string;
  readonly site: Site;
}

export interface ItemElement extends Conditional {
  /** Lower case. */
  readonly type: string;
  readonly element: XmlElement;
  /** The Include, Remove or Update attribute. An item definition has none, and an item in a target need not. */
  readonly action?: XmlAttribute;
  readonly metadata: readonly Assignment[];
}

export interface PropertyGroup extends Conditional {
  readonly kind: 'PropertyGroup';
  readonly properties: readonly Assignment[];
}

export interface ItemGroup extends Conditional {
  readonly kind: 'ItemGroup' | 'ItemDefinitionGroup';
  readonly items: readonly ItemElement[];
}

export interface Import extends Conditional {
  readonly kind: 'Import';
  readonly project: XmlAttribute;
  readonly sdk?: string;
  readonly element: XmlElement;
}

export interface ImportGroup extends Conditional {
  readonly kind: 'ImportGroup';
  readonly imports: readonly Import[];
}

export interface Choose {
  readonly kind: 'Choose';
  /** Otherwise is a last branch with no condition. */
  readonly branches: readonly (Conditional & { readonly statements: readonly Statement[] })[];
}

export interface TargetElement extends Conditional {
  readonly kind: 'Target';
  readonly name: string;
  readonly element: XmlElement;
  readonly steps: readonly (PropertyGroup | ItemGroup | { readonly kind: 'Task'; readonly name: string })[];
}

export type Statement = PropertyGroup | ItemGroup | Import | ImportGroup | Choose | TargetElement;

export interface ProjectFile {
  readonly root: XmlElement;
  readonly path: string;
  readonly folder: string;
  /** From the Sdk attribute and the Sdk elements, without versions. */
  readonly sdks: readonly string[];
  readonly statements: readonly Statement[];
}
