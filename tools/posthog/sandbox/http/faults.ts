import type { Reply } from './route.js';

export interface SandboxRequest {
  method: string;
  /** As it was sent, like `/api/projects/1/insights/`. */
  path: string;
  query: Record<string, string>;
  /** Parsed JSON, or undefined if there was none. */
  body: unknown;
  /** 0 until it is answered, and for good if the connection is dropped or left hanging. */
  status: number;
}

/** `drop` closes the connection, `hang` never answers, and `html502` is a gateway's error page. */
export type Answer = 'drop' | 'hang' | 'html502' | Reply;

type Verdict = Answer | void | Promise<Answer | void>;

export interface Interceptor {
  /** An answer from here means that the request is never handled. */
  before?(request: SandboxRequest): Verdict;
  /** Runs once the write is saved. It may change `reply`, which is a copy, or return another answer. */
  after?(request: SandboxRequest, reply: Reply): Verdict;
}

export interface Fault {
  /** Default: every request. */
  when?(request: SandboxRequest): boolean;
  /** Which of the matching requests is the first to fail, counted from 1. Default: 1. */
  nth?: number;
  /** How many in a row fail; Infinity for all. Default: 1. */
  times?: number;
  /** `after` means that the write is saved. Default: `before`. */
  moment?: 'before' | 'after';
  answer: Answer;
}

/** Anything but a read or a query. */
export function isWrite({ method, path }: Pick<SandboxRequest, 'method' | 'path'>): boolean {
  return !['GET', 'HEAD', 'OPTIONS'].includes(method) && !/\/(query|test_evaluation)(\/|$)/.test(path);
}

export function faultInterceptor(fault: Fault, onHit: () => void): Interceptor {
  const { nth = 1, times = 1, moment = 'before', answer } = fault;
  let matched = 0;
  return {
    [moment](request: SandboxRequest): Answer | undefined {
      if (fault.when && !fault.when(request)) return undefined;
      matched++;
      if (matched < nth || matched >= nth + times) return undefined;
      onHit();
      return answer;
    },
  };
}

export const BAD_GATEWAY: Reply = {
  status: 502,
  headers: { 'Content-Type': 'text/html' },
  body: '<html>\n<head><title>502 Bad Gateway</title></head>\n<body><h1>502 Bad Gateway</h1></body>\n</html>\n',
};
