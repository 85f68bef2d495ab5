/** A series' value by its index: null where it has none. */
export type Operands = (series: number) => number | null;

export interface Formula {
  /** The indexes of the series that it reads. */
  series: number[];
  /** Null if an operand is, or if the result is undefined. */
  evaluate(operands: Operands): number | null;
}

type Term = (operands: Operands) => number;

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|\*\*|\S/g;
const LONGEST = 1000;

const OPERATORS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  // As in Python, the remainder has the divisor's sign.
  '%': (a, b) => ((a % b) + b) % b,
  '**': (a, b) => a ** b,
};

/**
 * Reads a trends formula: Python's arithmetic over the letters A to Z. PostHog would evaluate it too, but it answers 0
 * for a division by zero and for a missing operand, and that cannot be told from a true 0.
 */
export function parseFormula(text: string, seriesCount: number): Formula | undefined {
  const tokens = text.toLowerCase().match(TOKEN) ?? [];
  const series = new Set<number>();
  let valid = tokens.length <= LONGEST;
  if (!valid) return undefined;

  const take = (...wanted: string[]): string | undefined =>
    wanted.includes(tokens[0] ?? '') ? tokens.shift() : undefined;

  function chain(next: () => Term, ...operators: string[]): Term {
    let term = next();
    for (let operator; (operator = take(...operators));) term = combine(operator, term, next());
    return term;
  }
  const sum = (): Term => chain(product, '+', '-');
  const product = (): Term => chain(signed, '*', '/', '%');

  function signed(): Term {
    const sign = take('+', '-');
    if (sign) return combine(sign, () => 0, signed());
    const base = atom();
    return take('**') ? combine('**', base, signed()) : base;
  }

  function atom(): Term {
    if (take('(')) {
      const inner = sum();
      valid &&= take(')') !== undefined;
      return inner;
    }
    const token = tokens.shift() ?? '';
    if (/^\.?\d/.test(token)) return () => Number(token);
    const index = token.charCodeAt(0) - 'a'.charCodeAt(0);
    valid &&= /^[a-z]$/.test(token) && index < seriesCount;
    series.add(index);
    return (operands) => operands(index) ?? NaN;
  }

  const term = sum();
  if (!valid || tokens.length > 0) return undefined;
  return {
    series: [...series],
    evaluate(operands) {
      const value = term(operands);
      return Number.isFinite(value) ? value || 0 : null;
    },
  };
}

/** An undefined part makes the whole undefined, even where IEEE arithmetic would recover, as in 1 / (1 / 0). */
function combine(operator: string, left: Term, right: Term): Term {
  return (operands) => {
    const [a, b] = [left(operands), right(operands)];
    return Number.isFinite(a) && Number.isFinite(b) ? (OPERATORS[operator]?.(a, b) ?? NaN) : NaN;
  };
}
