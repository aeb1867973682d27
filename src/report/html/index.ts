export { renderReport } from './page.js';
export { ReportRecorder } from './recorder.js';
export type { Report, ReportRun } from './report.js';
