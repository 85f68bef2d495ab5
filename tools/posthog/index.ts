// The library. All that is exported here is promised for good, so it stays small.
export { connect, type Connection, type ConnectOptions } from './library/connection.js';
export { report } from './library/report.js';
export { scan } from './library/scan.js';
export { apply, plan, type ApplyOptions } from './library/sync.js';
export { loadWorkspace, type Problem, type Spec, type Workspace } from './library/workspace.js';
export type {
  Action,
  ApplyResult,
  Change,
  FieldChange,
  Outcome,
  Plan,
  PlanOptions,
  Project,
} from './engine/plan-types.js';
export type { Report, ReportOptions, ReportRow, ReportSection, ReportWindow } from './report/types.js';
export type {
  DynamicCall,
  IdentityCall,
  ScannedEvent,
  ScannedFlag,
  ScanOptions,
  ScanResult,
  Site,
  Wrapper,
} from './audit/scan/types.js';
