import type { Path } from '../../support/json.js';
import type { Problem } from '../../support/problem.js';

export const OVERRIDE = 'If PostHog does accept it, add "unchecked: true" to the spec.';

export function error(path: Path, message: string, hint: string): Problem {
  return { severity: 'error', path, message, hint };
}

export function warning(path: Path, message: string, hint: string): Problem {
  return { severity: 'warning', path, message, hint };
}

export function hasError(problems: Problem[]): boolean {
  return problems.some((problem) => problem.severity === 'error');
}

export function under(prefix: Path, problems: Problem[]): Problem[] {
  return problems.map((problem) => ({ ...problem, path: [...prefix, ...problem.path] }));
}
