import { groupBy, unique } from '../../support/collections.js';
import { placesOf } from '../code.js';
import { wordsOf } from '../names.js';
import type { IdentityCall, Site } from '../scan/types.js';
import type { Observation } from '../types.js';
import { quoted } from '../words.js';
import type { Evidence } from './evidence.js';

// Both match the end of a name's words: "billing email" is an address, and "email verified" is not.
const PERSONAL =
  /(^| )(e ?mails?( address)?|(tele)?phone( number)?|mobile number|(first|last|full|given|family|sur) ?name|(street|home|postal|billing|shipping|mailing) address|ip( address)?|dob|date of birth|birth ?(date|day)|latitude|longitude)$|^address$/;
const SECRET =
  /(^| )(pass ?word|passwd|ssn|social security( number)?|passport( number)?|national id|tax id|(credit )?card number|credit card|cvv|cvc|iban|(access|auth|refresh|session|bearer) token|api key|secret( key)?)$/;
const YES_OR_NO =
  /^(has|had|is|was|with|without|no|num|number|count|use[sd]?|show|send|sent|via|by|should|can|needs?|requires?|hashed|masked) /;

function looksLike(forms: RegExp[], property: string): boolean {
  const words = wordsOf(property).join(' ');
  return !property.startsWith('$') && !YES_OR_NO.test(words) && forms.some((form) => form.test(words));
}

export function personalData({ code, specs }: Evidence): Observation[] {
  const check = (owner: string, sites: Site[], forms: RegExp[], label: string): Observation[] =>
    unique(sites.flatMap(({ properties }) => properties))
      .filter((property) => looksLike(forms, property))
      .map((property) => ({
        check: 'personal-data',
        subject: `${owner}:${property}`,
        severity: 'warning',
        message: `The property ${quoted(property)} of ${label} looks like personal data.`,
        hint: looksLike([SECRET], property)
          ? 'Leave it out: everyone in the project can read it.'
          : 'A stored event cannot be edited. Leave it out, or set it on the person.',
        places: placesOf(sites.filter(({ properties }) => properties.includes(property))),
        affected: specs.affectedByEvents(owner),
      }));
  const dynamic = groupBy(code.dynamic, ({ prefix = '', suffix = '' }) => `${prefix}*${suffix}`);
  return [
    ...[...code.events].flatMap(([name, sites]) => check(name, sites, [PERSONAL, SECRET], quoted(name))),
    ...[...dynamic].flatMap(([form, sites]) => check(form, sites, [PERSONAL, SECRET], 'an event named at run time')),
    // A person's profile is the right place for a name or an address.
    ...[...groupBy(code.identity, ({ call }) => call)].flatMap(([call, sites]) =>
      check(`$${call}`, sites, [SECRET], call),
    ),
  ];
}

function platformOf({ language }: Site): string {
  if (['typescript', 'vue', 'svelte'].includes(language)) return 'javascript';
  return language === 'kotlin' ? 'java' : language;
}

/** A server SDK has no current person, so it has nothing to reset. */
export function identifyWithoutReset({ code }: Evidence): Observation[] {
  const calls = (name: IdentityCall['call']): IdentityCall[] =>
    code.identity.filter(({ call, server }) => call === name && !server);
  const byPackage = groupBy(calls('identify'), (site) => site.package);
  // A package that resets and never identifies is taken for one that the others share.
  const serves = (reset: Site, identify: Site): boolean =>
    platformOf(reset) === platformOf(identify) && (reset.package === identify.package || !byPackage.has(reset.package));
  return [...byPackage]
    .filter(([, sites]) => !sites.some((site) => calls('reset').some((reset) => serves(reset, site))))
    .map(([name, sites]) => ({
      check: 'identify-without-reset',
      subject: name,
      severity: 'warning',
      message: `The package ${name} calls identify and never reset, so the next user of a device counts as the last one.`,
      hint: 'Call reset on logout.',
      places: placesOf(sites),
    }));
}

export function eventsWithoutPerson({ code, specs }: Evidence): Observation[] {
  return [...code.events].flatMap(([name, sites]): Observation[] => {
    const nameless = sites.filter(({ server, person }) => server && person === false);
    if (nameless.length === 0) return [];
    return [
      {
        check: 'event-without-person',
        subject: name,
        severity: 'warning',
        message: `A server sends ${quoted(name)} with no distinct id, so funnels and counts of people cannot tie it to anyone.`,
        hint: 'Pass the id that the client gives to identify.',
        places: placesOf(nameless),
        affected: specs.affectedByEvents(name),
      },
    ];
  });
}
