name: llm-bots
description: >
  Four language-model settings on three customer-service domains. Success rates and dollar costs
  are from the tau2-bench leaderboard (Sierra Research, submissions of 2026-02-26, MIT licence).
  Arrival shares and service rates are assumed.
horizon: 10000
types:
  - name: airline
    arrival_share: 0.3
    service_rate: 0.22
    bots:
      - {name: gpt-5-2-none, success_rate: 0.525, cost: 0.05369}
      - {name: gpt-5-2, success_rate: 0.83, cost: 0.11379}
      - {name: claude-sonnet-4-5, success_rate: 0.72, cost: 0.29646}
      - {name: claude-opus-4-5, success_rate: 0.84, cost: 0.39919}
  - name: retail
    arrival_share: 0.45
    service_rate: 0.35
    bots:
      - {name: gpt-5-2-none, success_rate: 0.75, cost: 0.04822}
      - {name: gpt-5-2, success_rate: 0.8158, cost: 0.07156}
      - {name: claude-sonnet-4-5, success_rate: 0.7237, cost: 0.25494}
      - {name: claude-opus-4-5, success_rate: 0.7961, cost: 0.38695}
  - name: telecom
    arrival_share: 0.25
    service_rate: 0.25
    bots:
      - {name: gpt-5-2-none, success_rate: 0.5724, cost: 0.04938}
      - {name: gpt-5-2, success_rate: 0.8969, cost: 0.09312}
      - {name: claude-sonnet-4-5, success_rate: 0.8487, cost: 0.48769}
      - {name: claude-opus-4-5, success_rate: 0.9232, cost: 0.71992}
