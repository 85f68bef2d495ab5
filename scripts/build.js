import { bundle } from './bundle.js';
import { writeDeclarations } from './declarations.js';
import { writeNotices } from './notices.js';

writeNotices(await bundle());
writeDeclarations();
