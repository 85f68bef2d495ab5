/** The commonest of PostHog's own events, for catching a misspelt one. */
export const COMMON_EVENTS = [
  '$autocapture',
  '$exception',
  '$feature_flag_called',
  '$groupidentify',
  '$identify',
  '$pageleave',
  '$pageview',
  '$rageclick',
  '$screen',
  '$web_vitals',
];

/** Those that PostHog's SDKs send without a `$`. */
const UNPREFIXED =
  /^(survey (shown|sent|dismissed)|Application (Installed|Updated|Opened|Backgrounded|Became Active)|Deep Link Opened)$/;

export function isBuiltInEvent(name: string): boolean {
  return name.startsWith('$') || UNPREFIXED.test(name);
}

/** The SDKs also add the campaign parameters of the page's address. */
export function isBuiltInProperty(name: string): boolean {
  return /^(\$|(utm_(source|medium|campaign|content|term)|gclid|fbclid|msclkid|distinct_id)$)/.test(name);
}
