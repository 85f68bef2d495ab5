import { event, flag, identity, type SdkTable } from './shape.js';

const CAMEL_FLAGS = 'isFeatureEnabled getFeatureFlag getFeatureFlagPayload getFeatureFlagResult getRemoteConfigPayload';
const SNAKE_FLAGS = 'get_feature_flag get_feature_flag_payload get_feature_flag_result get_remote_config_payload';
const HOOKS =
  'useFeatureFlagEnabled useFeatureFlagPayload useFeatureFlagVariantKey useFeatureFlagResult useFeatureFlag useFeatureFlagWithPayload';
const SNAPSHOT = { on: /evaluate_?flags|FeatureFlagEvaluations/i, person: '*' };
const NODE = /posthog-node/;
const JVM_SERVER = /com\.posthog\.(server|java)/;

const nodeCapture = { properties: '0.properties', person: '0.distinctId' };
const pythonCapture = { properties: 'properties 2', person: 'distinct_id 0' };

/** The body of a request to the capture endpoint, made without an SDK. */
export const request = event('', '0.event', {
  properties: '0.properties',
  person: '0.distinct_id 0.distinctId 0.properties',
});

export const posthog: SdkTable = {
  sdk: 'posthog',
  mention: /post_?hog/i,
  client: /post_?hog/i,
  shapes: {
    javascript: [
      event('capture captureImmediate', '0.event', { ...nodeCapture, only: NODE }),
      event('capture', '0', { properties: '1' }),
      event('capture captureImmediate', '0.event', nodeCapture),
      event('PostHogCaptureOnViewed', '=$element_viewed', { properties: '0.properties' }),
      flag(CAMEL_FLAGS, '0', { person: '1', only: NODE }),
      flag(`${CAMEL_FLAGS} ${HOOKS}`, '0'),
      flag('PostHogFeature', '0.flag'),
      flag('isEnabled getFlag getFlagPayload', '0', SNAPSHOT),
      flag('includes', '0', { on: /useActiveFeatureFlags includes$/ }),
      flag('[]', '0', { on: /(getAllFlags|useFeatureFlags|getFlagVariants)$/ }),
      ...identity({ identify: ['identify identifyImmediate', '0.properties'] }, { person: '0.distinctId', only: NODE }),
      ...identity({ group: ['groupIdentify', '0.properties'] }, { person: '*' }),
      ...identity({ identify: ['identify', '1'], group: ['group', '2'], reset: ['reset'] }),
    ],
    python: [
      // Before version 6 the person came first.
      event('capture', 'event 1', { ...pythonCapture, least: 2 }),
      event('capture', 'event', { ...pythonCapture, context: true }),
      event('capture', '0', { properties: 'properties', person: 'distinct_id', context: true }),
      flag(`feature_enabled ${SNAKE_FLAGS}`, 'key 0', { person: 'distinct_id 1' }),
      flag('is_enabled get_flag get_flag_payload', 'key 0', SNAPSHOT),
      flag('[] get', '0', { on: /get_all_flags( get)?$/, person: '*' }),
      ...identity(
        { identify: ['identify identify_context', 'properties 1'], group: ['group_identify', 'properties 2'] },
        { person: '*' },
      ),
    ],
    go: [
      event('Capture', 'Event *', { properties: 'Properties', person: 'DistinctId' }),
      flag('FeatureFlagPayload', 'Key', { person: 'DistinctId' }),
      flag('GetRemoteConfigPayload', '0', { person: '*' }),
      flag('IsEnabled GetFlag GetFlagPayload', '0', SNAPSHOT),
      ...identity({ identify: ['Identify', 'Properties'], group: ['GroupIdentify', 'Properties'] }, { person: '*' }),
    ],
    ruby: [
      event('capture', 'event 0.event', { properties: 'properties 0.properties', person: 'distinct_id 0.distinct_id' }),
      flag(`is_feature_enabled ${SNAKE_FLAGS}`, '0', { person: '1' }),
      flag('enabled? get_flag get_flag_payload', '0', SNAPSHOT),
      ...identity(
        { identify: ['identify', 'properties 0.properties'], group: ['group_identify', 'properties 0.properties'] },
        { person: '*' },
      ),
    ],
    jvm: [
      event('capture', 'event 1', { properties: 'properties 2', person: 'distinctId 0', only: JVM_SERVER, least: 2 }),
      event('capture', 'event 0', { properties: 'properties', person: 'distinctId', only: JVM_SERVER }),
      // Android's version 2 took the properties second, where version 3 has the person.
      event('capture', 'event 0', { properties: 'properties 2 1' }),
      // The older Java SDK takes the key before the person.
      flag(`isFeatureFlagEnabled ${CAMEL_FLAGS}`, '0', { person: '1', only: /com\.posthog\.java/ }),
      flag(CAMEL_FLAGS, 'key 1', { person: 'distinctId 0', only: JVM_SERVER }),
      flag(CAMEL_FLAGS, 'key 0'),
      flag('isEnabled getFlag getFlagPayload', 'key 0', SNAPSHOT),
      ...identity(
        { identify: ['identify', 'userProperties 1'], group: ['group', 'groupProperties 3'] },
        { person: '*', only: JVM_SERVER },
      ),
      ...identity({
        identify: ['identify', 'userProperties 1'],
        group: ['group', 'groupProperties 2'],
        reset: ['reset'],
      }),
    ],
    swift: [
      event('capture', '0', { properties: 'properties' }),
      flag(CAMEL_FLAGS, '0'),
      ...identity({
        identify: ['identify', 'userProperties properties'],
        group: ['group', 'groupProperties'],
        reset: ['reset'],
      }),
    ],
    php: [
      event('capture', '0.event', { properties: '0.properties', person: '0.distinctId 0.distinct_id' }),
      flag(CAMEL_FLAGS, 'key 0', { person: 'distinctId 1' }),
      flag('isEnabled getFlag getFlagPayload', 'key 0', SNAPSHOT),
      ...identity(
        { identify: ['identify', '0.properties'], group: ['groupIdentify', '0.properties'] },
        { person: '*' },
      ),
    ],
    csharp: [
      // The Unity SDK is a client, with static methods.
      event('Capture', 'eventName 0', { properties: 'properties 1', only: /PostHogUnity/ }),
      event('Capture', 'eventName 1', { properties: 'properties 2', person: 'distinctId 0' }),
      event('CapturePageView', '=$pageview', { properties: 'properties 2', person: 'distinctId 0' }),
      event('CaptureScreenView', '=$screen', { properties: 'properties 2', person: 'distinctId 0' }),
      flag('IsFeatureEnabledAsync GetFeatureFlagAsync GetRemoteConfigPayloadAsync', 'featureKey key 0', {
        person: 'distinctId 1',
      }),
      flag('IsFeatureEnabled GetFeatureFlag', 'key 0'),
      flag('IsEnabled GetFlag GetFlagPayload', 'key 0', SNAPSHOT),
      ...identity(
        { identify: ['IdentifyAsync', 'personPropertiesToSet'], group: ['GroupIdentifyAsync', 'properties'] },
        { person: '*' },
      ),
    ],
    dart: [
      event('capture', 'eventName', { properties: 'properties' }),
      flag(CAMEL_FLAGS, 'key 0'),
      ...identity({
        identify: ['identify', 'userProperties properties'],
        group: ['group', 'groupProperties'],
        reset: ['reset'],
      }),
    ],
    elixir: [
      // An optional first argument names the supervisor. Version 1 spelled the module Posthog and took the person second.
      event('capture', '0', { properties: '2', person: '1', least: 3, on: /Posthog/ }),
      event('capture', '0', { properties: '1', person: '1.distinct_id', context: true }),
      event('capture', '1', { properties: '2', person: '2.distinct_id', context: true }),
      event('bare_capture', '0', { properties: '2', person: '1' }),
      event('bare_capture', '1', { properties: '3', person: '2' }),
      flag('enabled? get_flag get_flag_payload', '1', { on: /FeatureFlags\.Evaluations/, person: '*' }),
      ...['0', '1'].map((name) =>
        flag('check check! get_feature_flag_result get_feature_flag_result! feature_flag feature_flag_enabled?', name, {
          person: '*',
        }),
      ),
    ],
  },
};
