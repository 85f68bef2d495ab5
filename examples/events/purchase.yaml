name: purchase
description: The pay button is pressed.
deprecated:
  reason: It also counted payments that were declined.
  remove_after: 2027-06-30
  use: order_paid
