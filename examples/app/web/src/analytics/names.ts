export const Events = {
  installCommandCopied: 'install_command_copied',
  signedUp: 'signed_up',
  projectCreated: 'project_created',
  checkoutStarted: 'checkout_started',
  orderPaid: 'order_paid',
} as const;

export enum Flag {
  NewNav = 'new-nav',
  NavSearch = 'nav-search',
  ShortCheckout = 'short-checkout',
}
