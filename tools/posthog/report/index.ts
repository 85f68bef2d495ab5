export { buildReport } from './build.js';
export { renderReport } from './page/markdown.js';
export type { Report, ReportOptions, ReportRow, ReportSection, ReportWindow } from './types.js';
