import { Events } from '../analytics/names';
import { track } from '../analytics/track';

export async function copyInstallCommand(manager: 'npm' | 'pnpm' | 'yarn' | 'bun'): Promise<void> {
  await navigator.clipboard.writeText(`${manager} add example-cli`);
  track(Events.installCommandCopied, { package_manager: manager });
}

export async function createProject(name: string): Promise<void> {
  await fetch('/api/projects', { method: 'POST', body: JSON.stringify({ name }) });
  track(Events.projectCreated);
}
