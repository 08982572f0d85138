# A server's settings and its desks. Every key is optional; docs/operate/configuration.md lists them all.
#
#   tandem serve --config tandem.yaml --check    finds mistakes and changes nothing
#   tandem serve --config tandem.yaml

# Each option of `tandem serve` is a key, and a flag wins over its key.
# A relative path starts from this file's folder.
port: 50051
data: tandem-data
# http_port: 8080
# plugins: plugins

# To listen beyond this machine, turn on TLS and tokens too.
# host: 0.0.0.0
# tls_cert: secrets/server.pem
# tls_key: secrets/server.key
# tokens: secrets/tokens.yaml

# At each start these desks are created, or set back to what is written here. Their tasks and
# what they have learned stay, and other desks are left alone.
desks:
  - name: support
    # The mean queue wait to aim for, at the least spend on bots.
    target_wait: 2m
    # A task that has waited this long goes first, whatever the policy.
    max_wait: 30m
    # A hard cap, in the same money as the bots' costs. It renews at midnight: UTC with no calendar.
    budget:
      limit: 200
      renews: daily
    bots:
      - {name: small-model, cost: 0.05}
      - {name: large-model, cost: 0.40}
    # A type that is not listed is added when its first task comes, unless closed_types is true.
    types:
      - billing
      - {name: outage, backlog_weight: 3}
      - {name: legal, human_only: true}

  # Chat and email, served by the same people. Each has its own goal, and any other type has the desk's.
  - name: shop
    target_wait: 5m
    bots:
      - {name: assistant, cost: 0.40}
    types:
      - {name: chat, service_level: 80%/60s}
      - {name: email, target_wait: 4h}

  # A desk with opening hours, a call centre's kind of goal, and a bot that is paid for results.
  - name: sales
    # In place of target_wait.
    service_level: {share: 80%, within: 20s}
    # Waits count open time only.
    calendar:
      time_zone: Europe/Rome
      open:
        - mon-fri 09:00-17:00
        - sat 09:00-13:00
      holidays: [2027-12-25, 2028-01-01]
      bot_when_closed: true
    bots:
      - {name: vendor, cost_per_resolution: 0.99}
    # Starting guesses help a desk that has few tasks to learn from.
    types:
      - name: quote
        expected_work: 6m
        expected_success: {vendor: 60%}

  # A cautious start: the present rule stays in charge, and a second policy is only asked.
  # `tandem desk decisions returns --shadow-differs` shows where it would have done otherwise.
  - name: returns
    target_wait: 5m
    policy:
      name: overflow
      parameters:
        threshold: 8
    shadow_policy: shadow-price
