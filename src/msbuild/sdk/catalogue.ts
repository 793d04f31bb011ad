import { memoize } from '../memo.js';
import { type Flavour, LANGUAGES, webFlavour, type WebKind } from './flavours.js';
import { SDK_NAMES } from './names.js';
import { COMMON_PROPS, SDK_PROPS, START } from './props.js';
import { Stage, type StageName } from './stage.js';
import {
  COMMON_TARGETS,
  LATE_TARGETS,
  OUTER_COMMON_TARGETS,
  OUTER_LATE_TARGETS,
  OUTER_SDK_TARGETS,
  SDK_TARGETS,
} from './targets.js';

const BASE: Flavour = {
  family: 'base',
  models: {
    start: START,
    commonProps: COMMON_PROPS,
    sdkProps: SDK_PROPS,
    sdkTargets: SDK_TARGETS,
    commonTargets: COMMON_TARGETS,
    lateTargets: LATE_TARGETS,
    sdkTargetsOuter: OUTER_SDK_TARGETS,
    commonTargetsOuter: OUTER_COMMON_TARGETS,
    lateTargetsOuter: OUTER_LATE_TARGETS,
  },
};

/** Microsoft.NET.Sdk in one language, alone or inside a web SDK. */
export interface DotnetSdk {
  readonly hasLanguage: boolean;
  readonly web?: WebKind;
  stages(name: StageName): readonly Stage[];
}

/** By lower-case SDK name, then by the project's lower-case extension. Null for an SDK that is not modelled. */
export const dotnetSdk = memoize((name): ((extension: string) => DotnetSdk) | null => {
  const match = /^microsoft\.net\.sdk(?:\.(razor|web|worker|blazorwebassembly))?$/.exec(name);
  if (!match) return null;
  const web = match[1] as WebKind | undefined;
  return memoize((extension) => {
    const language = LANGUAGES.get(extension);
    const flavours = [BASE, language, web && webFlavour(web)].filter((flavour) => flavour !== undefined);
    const stages = memoize((stage) => flavours.flatMap((flavour) => stageOf(flavour, stage as StageName)));
    return { hasLanguage: language !== undefined, web, stages };
  });
});

function stageOf({ family, models }: Flavour, name: StageName): Stage[] {
  const [names, model] = [SDK_NAMES[family][name], models[name]];
  return names || model ? [new Stage(names, model)] : [];
}
