import os

from posthog import Posthog

posthog = Posthog(os.environ["POSTHOG_PROJECT_TOKEN"])


def record(deploy, event, properties):
    posthog.capture(event, distinct_id=deploy.owner_id, properties=properties)


def finish(deploy):
    if deploy.error:
        record(deploy, "deploy_failed", {"reason": deploy.error})
    else:
        event = "first_deploy_succeeded" if deploy.is_first else "deploy_succeeded"
        record(deploy, event, {"duration_seconds": deploy.seconds})
