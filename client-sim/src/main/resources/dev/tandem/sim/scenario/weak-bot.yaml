name: weak-bot
description: >
  A weak bot and a quick agent, from the appendix of Montanari, Scarsini and Perchet, "Learning
  When to Automate".
horizon: 10000
types:
  - {name: t1, arrival_share: 0.2, bot_success: 0.25, service_rate: 0.8}
  - {name: t2, arrival_share: 0.2, bot_success: 0.3, service_rate: 0.9}
  - {name: t3, arrival_share: 0.2, bot_success: 0.2, service_rate: 0.85}
  - {name: t4, arrival_share: 0.2, bot_success: 0.35, service_rate: 0.88}
  - {name: t5, arrival_share: 0.2, bot_success: 0.28, service_rate: 0.82}
