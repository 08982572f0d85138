# Scrapes the two replicas of deploy/docker/compose.yaml. The alert rules expect the job "tandem".
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: tandem
    scheme: https
    tls_config:
      ca_file: /run/secrets/tls.crt
    authorization:
      credentials_file: /run/secrets/read.token
    static_configs:
      - targets: ["tandem-1:8080", "tandem-2:8080"]
