name: two-bots
description: >
  A small bot and a large one at five times the price. A task's words and tier show which of them
  can resolve it, and one may follow the other. All rates are made up.
horizon: 10000
max_bot_attempts: 2
types:
  - name: orders
    arrival_share: 0.6
    service_rate: 0.38
    bots:
      - {name: small, success_rate: 0.05, cost: 0.2}
      - {name: large, success_rate: 0.1, cost: 1}
    kinds:
      - share: 0.4
        texts: ["Where is my parcel?", "When will my order arrive?", 我的包裹在哪里]
        bots:
          - {name: small, success_rate: 0.9}
          - {name: large, success_rate: 0.92}
      - share: 0.3
        texts: [Please change the address of my order, "Can I swap this for another size?", 我想修改收货地址]
        bots:
          - {name: small, success_rate: 0.5}
          - {name: large, success_rate: 0.85, success_after: {small: 0.8}}
      - share: 0.3
        texts: [My order came broken and I want a manager, The parcel is damaged again, 商品坏了我要投诉]
  - name: billing
    arrival_share: 0.4
    service_rate: 0.38
    bots:
      - {name: small, success_rate: 0.6, cost: 0.2}
      - {name: large, success_rate: 0.85, cost: 1, success_after: {small: 0.7}}
    kinds:
      - share: 0.7
        attributes: {tier: personal}
      - share: 0.3
        attributes: {tier: business}
        bots:
          - {name: small, success_rate: 0.05}
          - {name: large, success_rate: 0.2}
