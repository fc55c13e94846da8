# docs/operations.md says what to do about each of these.
groups:
  - name: lsvstream
    rules:
      - alert: LsvMarksBehind
        expr: max by (namespace, pair) (lsv_marks_behind_seconds) > 30
        labels:
          severity: critical
        annotations:
          summary: "The marks of {{ $labels.pair }} trail its quotes by over 30 s."

      # An instance already waits a few seconds before it says so.
      - alert: LsvTopicBlocked
        expr: >-
          min by (namespace, topic) (lsv_topic_readable) == 0
          or min by (namespace, topic) (lsv_topic_writable) == 0
        for: 15s
        labels:
          severity: critical
        annotations:
          summary: "An instance cannot read or write {{ $labels.topic }}."

      - alert: LsvTopicLost
        expr: max by (namespace, subject) (lsv_alarm{kind=~"topicMissing|topicReplaced|stateInMemoryOnly"})
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.subject }} is missing or has lost its records. Do not restart yet."

      - alert: LsvStateAtRisk
        expr: max by (namespace, kind, subject) (lsv_alarm{kind=~"notCompacted|tableFull"})
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.subject }} will lose state: {{ $labels.kind }}."

      - alert: LsvModelStale
        expr: max by (namespace, pair) (lsv_model_behind_seconds) > 30
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.pair }} has had a newer market than its model for over 30 s."

      - alert: LsvCalibrationFailing
        expr: max by (namespace, pair) (lsv_calibration_failing) == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.pair }} does not calibrate. Its last good model, if any, stands."

      - alert: LsvModelDegraded
        expr: max by (namespace, pair) (lsv_model_degraded) == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.pair }} is outside the promised accuracy."

      # Only while some other pair is moving, so that a weekend is silent.
      - alert: LsvPairQuiet
        expr: >-
          min by (namespace, pair) (lsv_model_age_seconds) > 900
          and on (namespace) min by (namespace) (lsv_model_age_seconds) < 60
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.pair }} has had no new model for 15 minutes while other pairs have."

      # Markets open at 17:00 New York on Sunday and close at that time on Friday.
      - alert: LsvNoQuotes
        expr: >-
          sum by (namespace) (increase(lsv_quotes_total{outcome="taken"}[10m])) == 0
          unless on () (day_of_week() == 6 or day_of_week() == 0 or (day_of_week() == 5 and hour() >= 21))
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No quote has been taken for 10 minutes on a weekday.

      - alert: LsvConsumerLag
        expr: max by (namespace, reader) (min_over_time(lsv_consumer_lag[2m])) > 10000
        for: 3m
        labels:
          severity: warning
        annotations:
          summary: "The {{ $labels.reader }} reader is over 10,000 messages behind."

      # The second arm catches a topic's first rejects, when its counter is too new to have an increase.
      - alert: LsvRejects
        expr: >-
          sum by (namespace, topic) (increase(lsv_rejects_total[10m])) > 0
          or sum by (namespace, topic) (lsv_rejects_total unless lsv_rejects_total offset 10m) > 0
        labels:
          severity: warning
        annotations:
          summary: "Messages on {{ $labels.topic }} were refused in the last 10 minutes."

      - alert: LsvBrokerDown
        expr: lsv_broker_up == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} cannot reach Kafka, or a topic is missing."

      - alert: LsvRoleMissing
        expr: >-
          label_replace(absent(lsv_ingest_active == 1), "role", "ingest", "", "")
          or label_replace(absent(lsv_calibration_queue), "role", "calibrator", "", "")
          or label_replace(absent(lsv_book_trades), "role", "publisher", "", "")
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "No {{ $labels.role }} is at work."
