import { PostHogFeature, useFeatureFlagEnabled } from 'posthog-js/react';
import { Flag } from '../analytics/names';

export function Navigation() {
  const isNew = useFeatureFlagEnabled(Flag.NewNav);
  return (
    <nav className={isNew ? 'sidebar' : 'top-bar'}>
      <a href="/projects">Projects</a>
      <PostHogFeature flag={Flag.NavSearch} match={true}>
        <input type="search" />
      </PostHogFeature>
    </nav>
  );
}
