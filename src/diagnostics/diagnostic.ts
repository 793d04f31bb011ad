/** A place in a file. `file` is absolute; lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

export type Severity = 'error' | 'warning' | 'message';

/** Something to tell the user, from traverse (a TRV code) or passed through from MSBuild and the compilers. */
export interface Diagnostic extends Partial<Position> {
  readonly severity: Severity;
  /** Empty where MSBuild gave none. */
  readonly code: string;
  /** What is wrong, and what to do. */
  readonly message: string;
  /** The project whose build raised it. */
  readonly project?: string;
}

export function error(code: string, message: string, at?: Position): Diagnostic {
  return { severity: 'error', code, message, ...at };
}

export function warning(code: string, message: string, at?: Position): Diagnostic {
  return { severity: 'warning', code, message, ...at };
}

/** A plain line for the log, with no code and no position. */
export function remark(message: string): Diagnostic {
  return { severity: 'message', code: '', message };
}

/** Bad usage or bad input: the command prints the diagnostic and exits with 2. */
export class InputError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(code: string, message: string, at?: Position) {
    super(message);
    this.diagnostic = error(code, message, at);
  }
}

/** The text of anything thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
