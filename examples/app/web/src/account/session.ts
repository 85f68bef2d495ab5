import posthog from 'posthog-js';
import { Events } from '../analytics/names';
import { track } from '../analytics/track';

export function finishSignUp(user: { id: string; email: string }, method: 'github' | 'google' | 'email'): void {
  posthog.identify(user.id, { email: user.email, plan: 'free' });
  track(Events.signedUp, { method });
}

export function logOut(): void {
  posthog.reset();
}
