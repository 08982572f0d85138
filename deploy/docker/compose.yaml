# Two replicas on PostgreSQL, behind a load balancer, watched by Prometheus.
# Build the image and run make-secrets.sh first; see docs/operate/deployment.md.
#
# The project's name is in .env, where that script puts it. A `name` here would also rename the
# projects that were set up without one, and they would start again on empty volumes. To rename one,
# back up its database, take the project down, and restore into the renamed one.

x-replica: &replica
  image: ${TANDEM_IMAGE:-tandem:0.3.0}
  command:
    - serve
    - --host=0.0.0.0
    - --port=50051
    - --http-port=8080
    - --tls-cert=/run/secrets/tls.crt
    - --tls-key=/run/secrets/tls.key
    - --tokens=/run/secrets/tokens.yaml
    - --drain=5s
  environment:
    TANDEM_STORE: jdbc:postgresql://postgres:5432/tandem?user=tandem
    TANDEM_STORE_PASSWORD: ${POSTGRES_PASSWORD:?run make-secrets.sh first}
  secrets: [tls.crt, tls.key, tokens.yaml]
  depends_on:
    postgres:
      condition: service_healthy
  mem_limit: 2g
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 20s
  restart: unless-stopped

services:
  tandem-1:
    <<: *replica
    ports: ["127.0.0.1:8081:8080"]

  tandem-2:
    <<: *replica
    ports: ["127.0.0.1:8082:8080"]

  balancer:
    image: haproxy:2.8
    ports: ["127.0.0.1:50051:50051", "127.0.0.1:8080:8080"]
    volumes: ["./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]
    secrets: [tls.crt, tls.key]
    # As many as haproxy.cfg uses; an engine's default may be fewer.
    ulimits:
      nofile: 65536
    restart: unless-stopped

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: tandem
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run make-secrets.sh first}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP: while the image sets a new database up, only its socket answers.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=tandem]
      interval: 2s
      retries: 30
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ../prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    secrets: [tls.crt, read.token]
    restart: unless-stopped

secrets:
  tls.crt:
    file: secrets/tls.crt
  tls.key:
    file: secrets/tls.key
  tokens.yaml:
    file: secrets/tokens.yaml
  read.token:
    file: secrets/read.token

volumes:
  postgres:
  prometheus:
