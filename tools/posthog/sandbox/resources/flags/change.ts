import { randomUUID } from 'node:crypto';
import { equal } from '../../../support/json.js';
import { ApiError, forbidden, invalid } from '../../http/errors.js';
import { rowOf } from '../../http/lists.js';
import { ok, type Call, type Reply } from '../../http/route.js';
import { addUsageDashboard } from '../../store/built-ins.js';
import type { ChangeRequest, Flag, FlagFilters } from '../../store/product-rows.js';
import { live } from '../../store/project.js';
import { stamp } from '../common.js';
import { activeDependents, checkDependencies, experimentsOn, isRunning } from './dependencies.js';
import { variantsOf } from './filters.js';

const deletedKey = (flag: Flag): string => `${flag.key}:deleted:${flag.id}`;

/** Refuses a key in use. A deleted flag that holds it is erased for good, unless an experiment points at it. */
function claimKey({ project }: Call, key: string, self?: Flag): () => void {
  const holders = [...project.flags.values()].filter((flag) => flag.key === key && flag !== self);
  if (holders.some((flag) => !flag.deleted))
    throw invalid('There is already a feature flag with this key.', 'key', 'unique');
  return () => {
    for (const old of holders) {
      if (experimentsOn(project, old).length > 0) old.key = deletedKey(old);
      else project.flags.delete(old.id);
    }
  };
}

function checkSettings(flag: Partial<Flag>): void {
  if (flag.bucketing_identifier === 'device_id' && flag.ensure_experience_continuity) {
    throw invalid('Device bucketing cannot be combined with experience continuity.', 'bucketing_identifier');
  }
  if (flag.has_encrypted_payloads && !flag.is_remote_configuration) {
    throw invalid('Only remote configuration can have encrypted payloads.', 'has_encrypted_payloads');
  }
  if (flag.archived && flag.active !== false) throw invalid('Only a disabled flag can be archived.', 'archived');
}

export function addFlag(call: Call, fields: Partial<Flag> & { key: string }, withDashboard: boolean): Flag {
  const takeKey = claimKey(call, fields.key);
  checkSettings(fields);
  if (live(call.project.flags).length >= 2000) throw invalid('A project can have 2,000 feature flags.');
  takeKey();
  const made = stamp(call);
  const flag: Flag = {
    id: call.world.nextId(call.project, 'flags'),
    name: '',
    filters: { groups: [] },
    active: true,
    archived: false,
    deleted: false,
    tags: [],
    version: 1,
    ensure_experience_continuity: false,
    evaluation_runtime: 'all',
    bucketing_identifier: 'distinct_id',
    is_remote_configuration: false,
    has_encrypted_payloads: false,
    analytics_dashboards: [],
    usage_dashboard: withDashboard ? addUsageDashboard(call, fields.key).id : null,
    last_called_at: null,
    ...made,
    updated_at: made.created_at,
    last_modified_by: made.created_by,
    ...fields,
  };
  call.project.flags.set(flag.id, flag);
  return flag;
}

function checkChange(call: Call, flag: Flag, next: Flag): void {
  const deletes = next.deleted && !flag.deleted;
  const dependents = deletes || (flag.active && !next.active) ? activeDependents(call.project, flag) : [];
  if (dependents.length > 0) {
    throw invalid(`Other flags depend on this one: ${dependents.map(({ key }) => key).join(', ')}.`);
  }
  if (next.active && !flag.active) checkDependencies(call.project, next.filters, flag);
  const experiments = experimentsOn(call.project, flag);
  const blocking = experiments.filter((one) => (call.server === 'newer' ? isRunning(one) : !one.deleted));
  if (deletes && blocking.length > 0) {
    throw invalid(`This flag is linked to experiments: ${blocking.map(({ name }) => name).join(', ')}.`);
  }
  if (deletes && flag.belongs_to === 'early_access_feature') throw invalid('This flag has an early access feature.');
  const lost = variantsOf(flag.filters).some((old) => !variantsOf(next.filters).some(({ key }) => key === old.key));
  if (lost && call.server === 'newer' && blocking.length > 0) {
    throw invalid('Variants cannot be removed or renamed while an experiment is running.', 'filters');
  }
  checkSettings(next);
}

/** Every change raises `version`, even one that changes nothing. */
export function changeFlag(call: Call, flag: Flag, change: Partial<Flag>): void {
  const next = { ...flag, ...change };
  if (flag.deleted && !next.deleted && call.server === 'newer' && next.key.includes(':deleted:')) {
    const key = next.key.replace(/:deleted:\d+$/, '');
    next.key = live(call.project.flags).some((other) => other.key === key) ? `${key}-2` : key;
  }
  const takeKey = next.key === flag.key ? undefined : claimKey(call, next.key, flag);
  checkChange(call, flag, next);
  if (call.switches.flagApprovals && !call.key.ui) holdForApproval(call, flag, next, change);
  takeKey?.();
  if (next.deleted && !flag.deleted && experimentsOn(call.project, flag).length > 0) next.key = deletedKey(next);
  Object.assign(flag, next, {
    version: flag.version + 1,
    updated_at: call.world.now(),
    last_modified_by: call.user.id,
  });
}

const rollouts = (filters: FlagFilters): unknown[] =>
  [filters.groups ?? [], variantsOf(filters)].map((parts) => parts.map((part) => part.rollout_percentage ?? 100));

function holdForApproval(call: Call, flag: Flag, next: Flag, change: Partial<Flag>): void {
  const gated = [next.active !== flag.active, !equal(rollouts(next.filters), rollouts(flag.filters))].filter(Boolean);
  if (gated.length === 0) return;
  if (gated.length > 1 && call.switches.flagApprovals === 'separate') {
    throw invalid('This change matches several approval policies. Make one change at a time.', null, 'policy_conflict');
  }
  const open = [...call.project.changeRequests.values()].find(
    (request) => request.flag_id === flag.id && request.state === 'pending' && request.flag_version === flag.version,
  );
  const made = { id: randomUUID(), flag_id: flag.id, flag_version: flag.version, change, ...stamp(call) };
  const request: ChangeRequest = open ?? { ...made, state: 'pending' };
  call.project.changeRequests.set(request.id, request);
  const error = new ApiError(409, '', '', 'This change needs approval.');
  error.reply.body = {
    status: 'approval_required',
    code: open ? 'change_request_pending' : 'approval_required',
    detail: error.message,
    change_request_id: request.id,
    change_request: { id: request.id, state: request.state },
    required_approvers: { users: [...call.world.users.keys()].filter((id) => id !== call.user.id) },
  };
  throw error;
}

/** Replays the stored change, unless the flag has moved on since. Only a person in the app can approve. */
export function approve(call: Call): Reply {
  if (!call.key.ui) throw forbidden('This action does not support personal API key access');
  const request = rowOf(call, call.project.changeRequests);
  const flag = call.project.flags.get(request.flag_id);
  if (request.state !== 'pending') throw invalid(`This change request is ${request.state}.`);
  if (flag?.version === request.flag_version) changeFlag(call, flag, request.change);
  else request.state = 'expired';
  if (request.state === 'pending') request.state = 'applied';
  return ok({ id: request.id, state: request.state });
}
