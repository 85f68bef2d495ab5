// The SDKs that teams move to PostHog from. Only their events are listed.
import { event, type SdkTable } from './shape.js';

export const mixpanel: SdkTable = {
  sdk: 'mixpanel',
  mention: /mixpanel/i,
  client: /mixpanel/i,
  shapes: {
    javascript: [
      event('track', '0', { properties: '1', person: '1.distinct_id', only: /["']mixpanel["']/ }),
      event('track', '0', { properties: '1' }),
    ],
    python: [event('track', 'event_name 1', { properties: 'properties 2', person: 'distinct_id 0' })],
    ruby: [event('track', '1', { properties: '2', person: '0' })],
    go: [event('NewEvent', '0', { properties: '2', person: '1' })],
    jvm: [
      event('track trackMap', '0', { properties: '1' }),
      event('event', '1', { properties: '2', person: '0', least: 3 }),
    ],
    swift: [event('track', 'event', { properties: 'properties' })],
    php: [event('track', '0', { properties: '1' })],
    csharp: [event('Track TrackAsync', '0', { properties: '1' })],
    dart: [event('track', '0', { properties: 'properties' })],
  },
};

export const segment: SdkTable = {
  sdk: 'segment',
  mention:
    /@segment\/|analytics-node|segment(io|\.(com|io|analytics))|(import|using|use) Segment|Segment::|package:segment|window\.analytics|analytics\.write_key/i,
  client:
    /@segment\/|analytics-node|segmentio|segment\.analytics|\bSegment\b|^(\S+ )?window analytics track$|^(analytics )+track$|^Analytics (main |shared |with |Client )?[Tt]rack$/,
  shapes: {
    javascript: [
      event('track', '0', { properties: '1' }),
      event('track', '0.event', { properties: '0.properties', person: '0.userId 0.anonymousId' }),
    ],
    python: [event('track', 'event 1', { properties: 'properties 2', person: 'user_id anonymous_id 0' })],
    ruby: [
      event('track', 'event 0.event', {
        properties: 'properties 0.properties',
        person: 'user_id anonymous_id 0.user_id',
      }),
    ],
    go: [event('Track', 'Event', { properties: 'Properties', person: 'UserId AnonymousId' })],
    jvm: [
      event('track', 'name 0', { properties: 'properties 1' }),
      event('builder', '0', { on: /TrackMessage/, person: '*' }),
    ],
    swift: [event('track', 'name 0', { properties: 'properties' })],
    php: [event('track', '0.event', { properties: '0.properties', person: '0.userId 0.anonymousId' })],
    csharp: [
      event('Track', '1', { properties: '2', person: '0', on: /Analytics Client/ }),
      event('Track', '0', { properties: '1' }),
    ],
    dart: [event('track', 'eventName 0', { properties: 'properties' })],
  },
};

export const amplitude: SdkTable = {
  sdk: 'amplitude',
  mention: /amplitude/i,
  client: /amplitude/i,
  shapes: {
    javascript: [
      event('track logEvent', '0', { properties: '1' }),
      event('track logEvent', '0.event_type', { properties: '0.event_properties' }),
    ],
    python: [event('BaseEvent', 'event_type 0', { properties: 'event_properties', person: 'user_id device_id 1' })],
    go: [event('Event', 'EventType', { properties: 'EventProperties', person: 'UserID DeviceID EventOptions' })],
    jvm: [
      event('track logEvent', 'eventType 0', { properties: 'eventProperties 1' }),
      event('Event', '0', { person: '1', least: 2 }),
    ],
    swift: [event('track logEvent', 'eventType 0', { properties: 'eventProperties withEventProperties' })],
    dart: [event('logEvent BaseEvent', 'eventType 0', { properties: 'eventProperties' })],
  },
};

export const ga4: SdkTable = {
  sdk: 'ga4',
  mention: /gtag|react-ga4|sendGAEvent|firebase[\w/.-]{0,5}analytics|fire\/analytics/i,
  client: /gtag|react-ga4|sendGAEvent|firebase.*analytics|fire\/analytics|^Analytics logEvent$/i,
  shapes: {
    javascript: [
      event('gtag sendGAEvent', '1', { properties: '2', command: 'event' }),
      event('event', '0', { properties: '1' }),
      event('event', '0.action'),
      event('logEvent', '1', { properties: '2', least: 2, on: /(firebase|fire)\/analytics logEvent$/ }),
      event('logEvent', '0', { properties: '1' }),
    ],
    jvm: [event('logEvent', '0', { properties: '1' })],
    swift: [event('logEvent', '0', { properties: 'parameters' })],
    dart: [event('logEvent', 'name', { properties: 'parameters' })],
  },
};
