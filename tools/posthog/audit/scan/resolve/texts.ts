import { wordBits } from '../sources/source.js';
import { callValue } from './calls.js';
import { findMember } from './classes.js';
import type { Evaluator } from './evaluator.js';
import { memberOf } from './members.js';
import { blur, opaque, type Opaque, textValue, type Value } from './values.js';

export type Textual = Extract<Value, { is: 'text' }> | Opaque;

const MOST_COMBINATIONS = 100;

/** Swift's `.signedUp` where a string is expected: a static member of an extension of `String`. */
function stringConstant(evaluator: Evaluator, name: string): Textual[] {
  const { project } = evaluator;
  const bits = wordBits(name);
  const cls = project
    .declaring('+String')
    .flatMap((source) => (source.mayHave(bits) ? project.unit(source).classes : []))
    .find((one) => one.name === 'String' && one.scope.variables.has(name));
  return cls
    ? memberOf(evaluator, { is: 'class', cls }, name).map((one) => (one.is === 'text' ? one : blur(one)))
    : [opaque()];
}

/** What a value is when it is written into a string. */
export function asText(evaluator: Evaluator, value: Value): Textual[] {
  if (value.is === 'text' || value.is === 'opaque') return [value];
  if (value.is === 'implicit' && evaluator.project.family === 'swift' && !value.given)
    return stringConstant(evaluator, value.name);
  if (value.is !== 'instance') return [opaque()];
  const own = ['toString', 'ToString', 'String', '__str__', 'description'].find((name) =>
    findMember(evaluator, value.cls, name),
  );
  const members = own ? memberOf(evaluator, value, own) : [];
  let values = members.flatMap((one) => callValue(evaluator, one, { args: [], env: undefined }));
  if (!own && value.caseName && evaluator.project.family !== 'go') {
    const prefix = evaluator.project.family === 'dart' ? `${value.cls.name}.` : '';
    const byValue = value.raw && /python|php/.test(evaluator.project.family);
    values = byValue ? memberOf(evaluator, value, 'value') : [textValue(prefix + value.caseName)];
  }
  return values.length
    ? values.map((one) => (one.is === 'text' || one.is === 'opaque' ? one : opaque()))
    : [blur(value)];
}

function concatenate(a: Textual, b: Textual): Textual {
  if (a.is === 'text')
    return b.is === 'text'
      ? { is: 'text', text: a.text + b.text }
      : { ...blur(b), prefix: a.text + (b.prefix ?? ''), suffix: b.suffix };
  if (b.is === 'text') return { ...blur(a), prefix: a.prefix, suffix: (a.suffix ?? '') + b.text };
  return { ...opaque(), needs: a.needs ?? b.needs, prefix: a.prefix, suffix: b.suffix };
}

export function join(evaluator: Evaluator, parts: Value[][]): Value[] {
  let joined: Textual[] = [{ is: 'text', text: '' }];
  for (const part of parts) {
    // A missing value is nearly always ruled out by a check that is not followed.
    const known = part.filter((value) => value.is !== 'nothing');
    let options = known.flatMap((value) => asText(evaluator, value));
    if (joined.length * options.length > MOST_COMBINATIONS) options = [opaque()];
    joined = joined.flatMap((start) => options.map((end) => concatenate(start, end)));
  }
  return joined;
}
