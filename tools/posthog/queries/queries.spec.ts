// One process for all the cases, since starting one costs more than most of them do.
import './testing/cases/shorthand.js';
import './testing/cases/normal.js';
import './testing/cases/references.js';
import './testing/cases/cohorts.js';
import './testing/cases/checks.js';
import './testing/cases/round-trips.js';
