import './testing/event-cases.js';
import './testing/plan-cases.js';
import './testing/code-cases.js';
import './testing/flag-cases.js';
import './testing/annotate-cases.js';
