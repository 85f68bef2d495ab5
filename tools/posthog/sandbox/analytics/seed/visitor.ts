import type { JsonObject } from '../../../support/json.js';
import type { Event, Person } from '../scene.js';
import { DAY, HOUR, MINUTE, SECOND } from '../time/calendar.js';
import type { Dice } from './dice.js';
import * as site from './site.js';

/** Nobody is seen later than this many days after their first visit. */
export const LIFETIME = 56;

/** How much interest, from 0 to 1, it takes to get this far. */
const NEEDS = { install: 0.56, signUp: 0.7, project: 0.78, deploy: 0.86, checkout: 0.92 };

export function lifetimeOf(interest: number): number {
  return interest > NEEDS.deploy ? LIFETIME : interest > NEEDS.signUp ? 21 : 12;
}

/** One person's story. Every choice comes from their own dice, so it is the same whichever days are looked at. */
export class Visitor {
  private readonly browser: string;
  private readonly hasNewNav: boolean;
  private time = 0;
  private sessionId = '';

  constructor(
    private readonly person: Person,
    private readonly dice: Dice,
    private readonly emit: (event: Event) => void,
  ) {
    this.browser = dice.pick(site.BROWSERS);
    this.hasNewNav = dice.chance(0.5);
  }

  /** `post` is the latest on the blog. */
  arrive(interest: number, post: string, cameForPost: boolean): void {
    const { dice, person } = this;
    const page = cameForPost ? 'blog' : dice.pick(site.LANDING_PAGES);
    const referrer = cameForPost ? 'news.ycombinator.com' : dice.pick(site.REFERRERS);
    this.visit(person.createdAt, page === 'blog' ? post : page, referrer);
    if (interest > NEEDS.install)
      this.act('install_command_copied', { package_manager: dice.pick(site.PACKAGE_MANAGERS) });
    if (interest <= NEEDS.signUp) {
      if (dice.chance(0.15)) this.visit(this.onDay(dice.between(1, lifetimeOf(interest))), '/', '$direct');
      return;
    }
    this.act('signed_up', { method: dice.pick(site.SIGN_UP_METHODS) });
    person.properties = { email: `${person.distinctIds[0]}@example.com`, plan: 'free', is_staff: false };
    this.flag('new-nav', this.hasNewNav);
    if (interest > NEEDS.project) this.act('project_created', {});
    if (interest > NEEDS.project && dice.chance(0.25)) this.act('deploy_failed', { reason: dice.pick(site.FAILURES) });
    if (interest > NEEDS.deploy) this.act('first_deploy_succeeded', { duration_seconds: dice.between(25, 140) });
    this.comeBack(interest);
  }

  /** A member of staff tries the product. */
  work(day: number): void {
    this.visit(day * DAY + this.dice.between(8 * HOUR, 17 * HOUR), '/changelog', '$direct');
    this.flag('new-nav', true);
    this.deploy();
  }

  private comeBack(interest: number): void {
    const { dice } = this;
    const deploys = interest > NEEDS.deploy;
    const checkoutDay = interest > NEEDS.checkout ? dice.between(1, 10) : -1;
    const firstDay = Math.floor(this.person.createdAt / DAY);
    let novelty = deploys ? 0.6 : 0.3;
    for (let later = 1; later < lifetimeOf(interest); later++) {
      novelty *= deploys ? 0.92 : 0.85;
      const habit = novelty + (deploys ? 0.04 : 0);
      const rhythm = site.trafficOn(firstDay + later);
      if (later === checkoutDay) this.buy(this.onDay(later), interest);
      else if (dice.chance(habit * rhythm)) {
        this.visit(this.onDay(later), dice.chance(0.6) ? '/docs' : '/', '$direct');
        if (deploys) this.deploy();
      }
    }
  }

  private buy(time: number, interest: number): void {
    const isShort = this.dice.chance(0.5);
    const { plan, amount } = this.dice.pick(site.PLANS);
    this.visit(time, '/pricing', '$direct');
    this.flag('short-checkout', isShort);
    this.act('checkout_started', { plan });
    if (interest > (isShort ? 0.945 : 0.96)) this.act('order_paid', { amount, plan });
  }

  private deploy(): void {
    if (this.dice.chance(0.12)) this.act('deploy_failed', { reason: this.dice.pick(site.FAILURES) });
    this.act('deploy_succeeded', { duration_seconds: this.dice.between(15, 90) });
  }

  private visit(time: number, landingPage: string, referrer: string): void {
    this.time = time;
    this.sessionId = `${this.person.distinctIds[0]}-${Math.floor(time / DAY)}`;
    let page = landingPage;
    do {
      const $current_url = site.ORIGIN + page;
      this.act('$pageview', { $pathname: page, $current_url, landing_page: landingPage, $referring_domain: referrer });
      page = this.dice.pick(site.PAGES);
    } while (this.dice.chance(0.38));
  }

  private flag(key: string, isOn: boolean): void {
    this.act('$feature_flag_called', { $feature_flag: key, $feature_flag_response: isOn });
  }

  private act(event: string, properties: JsonObject): void {
    const { person, time: timestamp } = this;
    properties.$session_id = this.sessionId;
    properties.$browser = this.browser;
    this.emit({ event, distinctId: person.distinctIds[0] ?? '', timestamp, properties, person });
    this.time += this.dice.between(15, (4 * MINUTE) / SECOND) * SECOND;
  }

  private onDay(later: number): number {
    return (Math.floor(this.person.createdAt / DAY) + later) * DAY + timeOfDay(this.dice);
  }
}

/** Whole seconds, busiest in the early afternoon. */
export function timeOfDay(dice: Dice): number {
  return Math.floor(((dice.roll() + Math.sqrt(dice.roll())) / 2) * 86_400) * SECOND;
}
