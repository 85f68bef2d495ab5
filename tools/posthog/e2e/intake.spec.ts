// One process for all of these: they run the same code, which is slow only until it is warm.
import './intake/init.js';
import './intake/import.js';
import './intake/pull.js';
import './intake/round-trip.js';
