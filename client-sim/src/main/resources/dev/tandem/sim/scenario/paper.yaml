name: paper
description: >
  The instance in section 5 of Montanari, Scarsini and Perchet, "Learning When to Automate".
horizon: 10000
types:
  - {name: t1, arrival_share: 0.32, bot_success: 0.82, service_rate: 0.3, backlog_weight: 2.3}
  - {name: t2, arrival_share: 0.08, bot_success: 0.35, service_rate: 0.85, backlog_weight: 0.8}
  - {name: t3, arrival_share: 0.25, bot_success: 0.68, service_rate: 0.45, backlog_weight: 1.5}
  - {name: t4, arrival_share: 0.2, bot_success: 0.25, service_rate: 0.75, backlog_weight: 0.9}
  - {name: t5, arrival_share: 0.15, bot_success: 0.9, service_rate: 0.28, backlog_weight: 2.5}
