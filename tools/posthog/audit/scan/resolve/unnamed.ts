// Methods that are called without their name being written.
import { type Call, type Cls, type Fn, UNKNOWN } from '../syntax/form.js';
import { type Caller, Evaluator } from './evaluator.js';
import type { Project } from './project.js';

const CALL_OPERATOR = /^(invoke|__invoke|__call__|callAsFunction|call)$/;
const LISTENER = /^(handle|Handle|on[A-Z_]|Consume)/;

function callsOn(project: Project, cls: Cls, is: 'class' | 'instance'): Call[] {
  return project
    .mentioning(cls.name)
    .flatMap((source) => [...project.unit(source).calls].flatMap(([name, calls]) => (name === '[]' ? [] : calls)))
    .filter(({ callee }) =>
      new Evaluator(project, 'callee').evaluate(callee, undefined).some((one) => one.is === is && one.cls === cls),
    );
}

/** The calls of an object that can be called, and for a listener, each place that makes the message that it takes. */
export function unnamedCallers(project: Project, fn: Fn): Caller[] {
  const { owner, name = '', parameters } = fn;
  if (!owner || project.family === 'ruby') return [];
  if (CALL_OPERATOR.test(name))
    return callsOn(project, owner, 'instance').map((call) => ({ call, closure: undefined }));
  const type = parameters[0]?.type;
  if (!type || !LISTENER.test(name)) return [];
  return new Evaluator(project, 'callee')
    .evaluate(type, undefined)
    .flatMap((message) => (message.is === 'instance' ? callsOn(project, message.cls, 'class') : []))
    .map((made) => ({ call: { ...made, callee: UNKNOWN, args: [{ value: made }] }, closure: undefined }));
}
