# A server's settings and its desks. Every key is optional; docs/configuration.md lists them all.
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
    # A hard cap, in the same money as the bots' costs. 24h is a UTC day.
    budget:
      limit: 200
      period: 24h
    bots:
      - {name: small-model, cost: 0.05}
      - {name: large-model, cost: 0.40}
    # A type that is not listed is added when its first task comes, unless closed_types is true.
    types:
      - billing
      - {name: outage, backlog_weight: 3}
      - {name: legal, human_only: true}

  # A cautious start: the present rule stays in charge, and a second policy is only asked.
  # `tandem desk decisions returns --shadow-differs` shows where it would have done otherwise.
  - name: returns
    target_wait: 5m
    policy:
      name: overflow
      parameters:
        threshold: 8
    shadow_policy: shadow-price
