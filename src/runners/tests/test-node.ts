import type { TestCase } from '../../schedule/events.js';
import type { TestProperties } from './filter.js';

/** A test, or a group of tests, as Microsoft.Testing.Platform reports it to a client. */
export interface TestNode {
  readonly uid: string;
  readonly 'display-name': string;
  readonly 'node-type'?: string;
  readonly 'execution-state'?: string;
  readonly 'time.duration-ms'?: number;
  readonly 'error.message'?: string | null;
  readonly 'error.stacktrace'?: string | null;
  readonly 'location.namespace'?: string;
  readonly 'location.type'?: string;
  readonly 'location.method'?: string;
  readonly 'location.file'?: string;
  readonly 'location.line-start'?: number;
  readonly standardOutput?: string;
  readonly standardError?: string;
  readonly traits?: readonly Readonly<Record<string, string>>[];
}

/** Nothing for a test that has only been found or started. An error, a time-out and a cancellation are failures. */
export function resultOf(node: TestNode): TestCase | undefined {
  const state = node['execution-state'];
  if (!state || state === 'discovered' || state === 'in-progress') return undefined;
  const outcome = state === 'passed' || state === 'skipped' ? state : 'failed';
  return {
    name: node['display-name'],
    className: classOf(node),
    outcome,
    ms: node['time.duration-ms'] ?? 0,
    message: node['error.message'] || undefined,
    stackTrace: node['error.stacktrace'] || undefined,
    output: [node.standardOutput, node.standardError].filter(Boolean).join('\n') || undefined,
    ...(outcome === 'failed' && { file: node['location.file'], line: node['location.line-start'] }),
  };
}

/** The properties that VSTest adapters offer to a filter. */
export function propertiesOf(node: TestNode): TestProperties {
  const method = node['location.method']?.replace(/\(.*/s, '');
  const traits = (node.traits ?? []).flatMap((trait) => Object.entries(trait));
  const known = new Map([
    ['fullyqualifiedname', method ? `${classOf(node)}.${method}` : node['display-name']],
    ['displayname', node['display-name']],
    ['name', method ?? node['display-name']],
    ['classname', classOf(node)],
  ]);
  return (name) => {
    const value = known.get(name);
    if (value !== undefined) return [value];
    // A category is a trait with no value.
    const categories = /^(test)?category$/.test(name) ? traits.filter(([, text]) => !text).map(([key]) => key) : [];
    return [...categories, ...traits.filter(([key]) => key.toLowerCase() === name).map(([, text]) => text)];
  };
}

function classOf({ 'location.namespace': space, 'location.type': type = '' }: TestNode): string {
  return space && !type.startsWith(`${space}.`) ? `${space}.${type}` : type;
}
