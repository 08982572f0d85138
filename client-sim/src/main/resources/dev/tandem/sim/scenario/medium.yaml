name: medium
description: >
  A middling bot and agent, from the appendix of Montanari, Scarsini and Perchet, "Learning When
  to Automate".
horizon: 10000
types:
  - {name: t1, arrival_share: 0.2, bot_success: 0.55, service_rate: 0.45}
  - {name: t2, arrival_share: 0.2, bot_success: 0.6, service_rate: 0.5}
  - {name: t3, arrival_share: 0.2, bot_success: 0.5, service_rate: 0.48}
  - {name: t4, arrival_share: 0.2, bot_success: 0.65, service_rate: 0.52}
  - {name: t5, arrival_share: 0.2, bot_success: 0.58, service_rate: 0.46}
