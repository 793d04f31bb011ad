import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CachingBuilder } from '../cache/caching-builder.js';
import { CachingRestorer } from '../cache/caching-restorer.js';
import { CachingTester } from '../cache/caching-tester.js';
import type { Memory, Policy } from '../cache/memory.js';
import { nodesInPlay } from '../graph/listing.js';
import type { GraphLoader } from '../graph/loader.js';
import type { Graph, Selection } from '../graph/model.js';
import { Planner } from '../plan/planner.js';
import { Questions } from '../plan/questions.js';
import type { Environment } from '../platform/environment.js';
import { Catalogue } from '../runners/catalogue.js';
import { CommandBuilder } from '../runners/command-builder.js';
import { Dispatcher } from '../runners/dispatcher.js';
import { MSBuildBuilder } from '../runners/msbuild.js';
import { NuGetRestorer } from '../runners/restore/nuget.js';
import { Restore } from '../runners/restore/restore.js';
import { RunnerTester, type Tester } from '../runners/testing.js';
import type { Runner } from '../schedule/runner.js';
import type { Machinery } from './machinery.js';
import type { RunOptions } from './model.js';

interface Parts {
  readonly machinery: Machinery;
  readonly loader: GraphLoader;
  readonly graph: Graph;
  readonly selection: Selection | undefined;
  readonly env: Environment;
  /** Whether the targets that are hooked into traversals are planned to run. */
  readonly hooks: boolean;
}

interface Assembly {
  readonly planner: Planner;
  readonly runner: Runner;
  readonly memory: Memory;
}

/** Puts together what one run needs: each way of doing work, wrapped in the cache's way of avoiding it. */
export function assemble(parts: Parts, options: RunOptions): Assembly {
  const { machinery, loader, graph, selection, env, hooks } = parts;
  const { build, dryRun, warningsAsErrors, warningsNotAsErrors, warningsAsMessages } = options;
  const planner = new Planner({ selection, build, hooks });
  const catalogue = new Catalogue(planner, new Questions(), loader);
  const memory = machinery.memory(
    catalogue,
    JSON.stringify([warningsAsErrors, warningsNotAsErrors, warningsAsMessages]),
  );
  const asked: Policy = { dryRun, force: options.force ? '--force was given' : undefined };
  const policy: Policy = options.verb === 'rebuild' ? { dryRun, force: 'a rebuild was asked for' } : asked;

  const builder = new CachingBuilder(
    new CommandBuilder(env, new MSBuildBuilder(machinery.pool, catalogue)),
    memory,
    policy,
  );
  const nuget = new NuGetRestorer(machinery.pool);
  const restoring = { nodes: nodesInPlay(graph, selection), globals: options.restoreGlobals, dryRun };
  const restore = new Restore(catalogue, nuget, new CachingRestorer(nuget, memory, asked), restoring);
  const tester = new CachingTester(testerFor(parts, options), memory, { ...policy, options: options.tests });
  const runner = new Dispatcher(
    { catalogue, builder, restore, tester },
    { build, keepGoing: options.onFailure === 'keep-going' },
  );
  return { planner, runner, memory };
}

function testerFor({ machinery: { sdk, state }, env }: Parts, { tests }: RunOptions): Tester {
  return new RunnerTester(() => {
    const defaultResultsDirectory =
      state.subfolder('test-results') ?? mkdtempSync(join(tmpdir(), 'traverse-test-results-'));
    return { options: tests, defaultResultsDirectory, dotnet: sdk.dotnet, sdkFolder: sdk.folder, env };
  });
}
