name: bot-worsens
description: >
  After 50,000 tasks the bot's success on billing falls from 0.8 to 0.2.
horizon: 100000
types:
  - {name: billing, arrival_share: 0.25, bot_success: 0.8, service_rate: 0.6}
  - {name: orders, arrival_share: 0.35, bot_success: 0.7, service_rate: 0.6}
  - {name: returns, arrival_share: 0.25, bot_success: 0.65, service_rate: 0.7}
  - {name: outage, arrival_share: 0.15, bot_success: 0.2, service_rate: 0.9}
changes:
  - {after: 50000, type: billing, bot_success: 0.2}
