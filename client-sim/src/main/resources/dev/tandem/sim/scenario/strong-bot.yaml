name: strong-bot
description: >
  A strong bot and a slow agent, from the appendix of Montanari, Scarsini and Perchet, "Learning
  When to Automate".
horizon: 10000
types:
  - {name: t1, arrival_share: 0.2, bot_success: 0.9, service_rate: 0.25}
  - {name: t2, arrival_share: 0.2, bot_success: 0.85, service_rate: 0.3}
  - {name: t3, arrival_share: 0.2, bot_success: 0.95, service_rate: 0.35}
  - {name: t4, arrival_share: 0.2, bot_success: 0.88, service_rate: 0.28}
  - {name: t5, arrival_share: 0.2, bot_success: 0.92, service_rate: 0.32}
