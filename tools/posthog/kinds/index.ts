import type { Kind } from '../engine/kind.js';
import { action } from './action.js';
import { alert } from './alert.js';
import { annotation } from './annotation.js';
import { cohort } from './cohort.js';
import { dashboard } from './dashboard.js';
import { event } from './event.js';
import { experiment } from './experiment.js';
import { flag } from './flag.js';
import { insight } from './insight.js';

/** Every kind, in the order in which plans list them. */
export const kinds: Kind[] = [event, action, cohort, flag, experiment, dashboard, insight, alert, annotation];
