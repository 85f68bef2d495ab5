import type { Path } from './json.js';

/** An event that a spec relies on, with the event properties that it reads. */
export interface EventUse {
  event: string;
  properties: string[];
  /** Where the spec names the event, if known; otherwise it is looked up by value. */
  path?: Path;
}
