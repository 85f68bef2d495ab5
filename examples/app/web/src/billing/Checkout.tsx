import { useFeatureFlagVariantKey } from 'posthog-js/react';
import { Events, Flag } from '../analytics/names';
import { track } from '../analytics/track';

export function Checkout({ plan, amount, pay }: { plan: string; amount: number; pay: () => Promise<void> }) {
  const variant = useFeatureFlagVariantKey(Flag.ShortCheckout);

  async function submit() {
    await pay();
    track(Events.orderPaid, { plan, amount });
  }

  return (
    <details className={variant === 'short' ? 'one-page' : 'three-pages'}>
      <summary onClick={() => track(Events.checkoutStarted, { plan })}>Upgrade</summary>
      <button onClick={submit}>Pay ${amount}</button>
    </details>
  );
}
