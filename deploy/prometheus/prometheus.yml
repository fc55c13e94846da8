global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # Looking the names up finds every replica after docker compose up --scale.
  - job_name: lsvstream
    dns_sd_configs:
      - names: [ingest, calibrator, publisher]
        type: A
        port: 8080
        refresh_interval: 10s
    relabel_configs:
      - source_labels: [__meta_dns_name]
        target_label: role
