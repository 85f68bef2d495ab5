import posthog from 'posthog-js';
import type { Events } from './names';

type EventName = (typeof Events)[keyof typeof Events];

export function track(event: EventName, properties?: Record<string, unknown>): void {
  posthog.capture(event, properties);
}

/** Marketing pages name their own events, in a data-track attribute. */
export function trackMarkedClicks(): void {
  document.addEventListener('click', ({ target }) => {
    if (target instanceof HTMLElement && target.dataset.track) posthog.capture(target.dataset.track);
  });
}
