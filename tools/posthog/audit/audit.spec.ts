import './testing/annotate-cases.js';
