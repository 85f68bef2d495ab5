import { invalid } from '../errors.js';
import { finite } from './maths.js';

type Formula = (series: readonly number[]) => number;

/** Python's arithmetic, except that dividing by zero gives 0. */
const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => finite(a / b),
  '%': (a, b) => finite(a - b * Math.floor(a / b)),
  '**': (a, b) => finite(a ** b),
};

/** Compiles arithmetic over the letters A, B, ... of `seriesCount` series. */
export function compileFormula(text: string, seriesCount: number): Formula {
  const tokens: string[] = text.toLowerCase().match(/(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z]+|\*\*|\S/g) ?? [];
  const refuse = (why: string): Error => invalid(`The formula ${JSON.stringify(text)} ${why}.`);
  const take = (...wanted: string[]): string | undefined =>
    wanted.includes(tokens[0] ?? '') ? tokens.shift() : undefined;

  function chain(operators: string[], first: () => Formula, next = first): Formula {
    let formula = first();
    for (let operate; (operate = OPERATIONS[take(...operators) ?? '']);) {
      const [apply, left, right] = [operate, formula, next()];
      formula = (series) => apply(left(series), right(series));
    }
    return formula;
  }
  const expression = (): Formula => chain(['+', '-'], () => chain(['*', '/', '%'], signed));

  function signed(): Formula {
    const sign = take('+', '-');
    if (!sign) return chain(['**'], atom, signed);
    const operand = signed();
    return sign === '+' ? operand : (series) => 0 - operand(series);
  }

  function atom(): Formula {
    if (take('(')) {
      const inner = expression();
      if (!take(')')) throw refuse('lacks a closing bracket');
      return inner;
    }
    const token = tokens.shift() ?? '';
    if (/^\.?\d/.test(token)) return () => Number(token);
    if (!/^[a-z]$/.test(token)) throw refuse('is not arithmetic over series letters');
    const index = token.charCodeAt(0) - 'a'.charCodeAt(0);
    if (index >= seriesCount) throw refuse(`uses series ${token.toUpperCase()}, which does not exist`);
    return (series) => series[index] ?? 0;
  }

  const formula = expression();
  if (tokens.length) throw refuse('is not arithmetic over series letters');
  return formula;
}
