export type Environment = Readonly<Record<string, string | undefined>>;

/** Whether a variable that is a switch is on. */
export function isOn(value = ''): boolean {
  return !/^(|0|false)$/i.test(value);
}

/** Azure Pipelines sets TF_BUILD, and not CI. */
export function isCi(env: Environment): boolean {
  return [env.CI, env.TF_BUILD, env.GITHUB_ACTIONS].some((value) => isOn(value));
}
