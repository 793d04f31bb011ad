import { expect, test } from 'vitest';
import { testWith } from '../support/programs.js';
import { repository } from '../support/repository.js';

/** Each prints what its shell offers for the last word of a line. */
const SHELLS = {
  bash: (line: string) =>
    `source ./script; COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _traverse; printf '%s\\n' "\${COMPREPLY[@]}"`,
  zsh: (line: string) =>
    `compdef() {}; compadd() { shift; print -l -- \${(M)@:#$words[-1]*} }; source ./script; words=(${line}); CURRENT=$#words; _traverse`,
  fish: (line: string) => `source ./script; complete -C '${line}' | cut -f1`,
};

for (const [shell, ask] of Object.entries(SHELLS))
  testWith(shell)(`${shell} completes verbs, flags and values`, async () => {
    const repo = repository();
    repo.write({ script: (await repo.traverse(['completion', shell])).stdout });
    const offered = async (line: string) =>
      (await repo.start(shell, ['-c', ask(line)]).result).stdout.trim().split('\n').sort();

    expect(await offered('traverse re')).toEqual(['rebuild', 'restore']);
    expect(await offered('traverse test --fil')).toEqual(['--filter']);
    expect(await offered('traverse graph --format me')).toEqual(['mermaid']);
    expect(await offered('traverse cache cl')).toEqual(['clear']);
  });

test('the PowerShell script registers the same words', async () => {
  const { stdout } = await repository().traverse(['completion', 'PowerShell']);
  expect(stdout).toMatch(/^Register-ArgumentCompleter -Native -CommandName traverse/);
  expect(stdout).toMatch(/'test' = '--filter /);
});
