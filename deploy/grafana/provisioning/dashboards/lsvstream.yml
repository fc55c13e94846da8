apiVersion: 1
providers:
  - name: LsvStream
    type: file
    options:
      path: /etc/grafana/dashboards
