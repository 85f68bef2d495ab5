import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { kinds } from '../kinds/index.js';
import { addressFields, isAddress, readAddress } from './addresses.js';

const target = { host: 'https://us.posthog.com', projectId: 42, sandbox: false, home: true, confirmed: true };
const config = { environments: { staging: { project_id: 43 } } };

function read(word: string): string {
  assert.ok(isAddress(word), word);
  const { kind, field, value } = readAddress(word, kinds, target, config);
  return `${kind.name} ${field} ${value}`;
}

describe('an address', () => {
  it('is read as the browser gives it', () => {
    const cases = {
      'https://us.posthog.com/project/42/dashboard/310': 'dashboard id 310',
      'https://us.posthog.com/project/42/dashboard/310/?highlightInsightId=aB3#panel=docs': 'dashboard id 310',
      'https://app.posthog.com/dashboard/310/sharing': 'dashboard id 310',
      'HTTPS://US.POSTHOG.COM/project/42/insights/aB3dE5fG/edit?dashboard=310': 'insight short_id aB3dE5fG',
      'us.posthog.com/project/42/cohorts/12': 'cohort id 12',
      '/project/42/cohorts/12': 'cohort id 12',
    };
    for (const [word, expected] of Object.entries(cases)) assert.equal(read(word), expected);
    for (const word of ['dashboard/310', '310', 'aB3dE5fG', 'flag/v1.2']) assert.equal(isAddress(word), false);
  });

  it("leads back to every kind from that kind's own page", () => {
    for (const kind of kinds.filter((kind) => addressFields(kind).length > 0)) {
      const object = { id: 7, short_id: 7, insight: { short_id: 'aB3' } };
      assert.match(read(`${target.host}/project/42${kind.page(object as never)}`), new RegExp(`^${kind.name} \\w+ 7$`));
    }
  });

  it('is refused if it is of another project, another host or no object', () => {
    const cases = {
      'https://us.posthog.com/project/43/dashboard/310': /another project.*pass --environment staging/,
      'https://us.posthog.com/project/420/dashboard/310': /another project/,
      'https://eu.posthog.com/project/42/dashboard/310': /another host/,
      'http://127.0.0.1:1/project/42/dashboard/310': /another host/,
      'https://us.posthog.com/project/42/dashboard': /not the page of one object/,
      'https://us.posthog.com/shared/token': /not the page of one object/,
      'https://us.posthog.com': /not the page of one object/,
      'ftp://us.posthog.com/dashboard/1': /not a web address/,
    };
    for (const [word, message] of Object.entries(cases)) assert.throws(() => read(word), message, word);
  });
});
