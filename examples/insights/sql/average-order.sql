SELECT round(avg(toFloat(properties.amount)), 2) AS average
FROM events
WHERE event = 'order_paid'
  AND {filters}
