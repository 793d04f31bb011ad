import { defaultFallbacks } from '../../frameworks/compatibility.js';
import { type Framework, parseFramework, UNSUPPORTED } from '../../frameworks/framework.js';
import { nearestFramework } from '../../frameworks/nearest.js';
import { NO_VERSION, version } from '../../frameworks/version.js';
import type { Project, Properties } from '../../msbuild/model.js';
import { ifKnown } from '../../msbuild/unknown.js';
import type { Evaluations } from '../evaluations.js';
import { changeGlobals } from '../globals.js';
import { entries, isTrue } from '../values.js';
import { frameworkOf, type Shape } from './shape.js';

/** `net8.0-ios` means the workload's newest iOS. That number is not known here, but no reference can be above it. */
const NEWEST = version(Number.MAX_SAFE_INTEGER);

/** A project that references others, as NuGet sees it. */
export interface Consumer {
  readonly name: string;
  readonly project: Project;
}

/** A referenced project, evaluated without the consumer's framework. */
export interface Provider {
  readonly path: string;
  readonly globals: Properties;
  readonly shape: Shape;
}

/** The global properties of the provider's build for one of its frameworks. */
export function globalsOfFramework({ globals, shape }: Provider, name: string): Properties {
  return shape.outer ? changeGlobals(globals, { TargetFramework: name }) : globals;
}

/** The name of the provider's framework that the consumer gets; none where it can use none. */
export function negotiate(evaluations: Evaluations, consumer: Consumer, provider: Provider): string | undefined {
  const names = provider.shape.frameworks;
  if (!parseFramework(consumer.name).platform && names.includes(consumer.name)) return consumer.name;
  const candidates = names.map((name) => {
    const parsed = parseFramework(name);
    if (parsed.identifier !== UNSUPPORTED && !parsed.platform) return parsed;
    return evaluations.read(provider.path, globalsOfFramework(provider, name), (inner) => frameworkOf(name, inner));
  });
  let own = frameworkOf(consumer.name, consumer.project);
  if (own.platform && own.platformVersion === NO_VERSION) own = { ...own, platformVersion: NEWEST };
  const nearest =
    nearestFramework(own, candidates) ?? nearestFramework(own, candidates, fallbacksOf(consumer.project, own));
  return nearest && names[candidates.indexOf(nearest)];
}

function fallbacksOf(project: Project, framework: Framework): Framework[] {
  const written = entries(ifKnown(() => project.property('AssetTargetFallback')) ?? '').map(parseFramework);
  const implicit = !isTrue(ifKnown(() => project.property('DisableImplicitAssetTargetFallback')) ?? '');
  return implicit ? [...written, ...defaultFallbacks(framework)] : written;
}
