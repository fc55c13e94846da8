# promtool test rules deploy/prometheus/alerts.test.yml
# The test clock starts at midnight on Thursday 1 January 1970.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: marks that trail fire at once, whichever publisher sees it
    interval: 1m
    input_series:
      - { series: 'lsv_marks_behind_seconds{pair="EURUSD",instance="a"}', values: 0 29 0 0 }
      - { series: 'lsv_marks_behind_seconds{pair="EURUSD",instance="b"}', values: 0 1 31 0 }
    alert_rule_test:
      - { eval_time: 1m, alertname: LsvMarksBehind }
      - eval_time: 2m
        alertname: LsvMarksBehind
        exp_alerts:
          - exp_labels: { severity: critical, pair: EURUSD }
            exp_annotations: { summary: The marks of EURUSD trail its quotes by over 30 s. }
      - { eval_time: 3m, alertname: LsvMarksBehind }

  - name: a topic that one instance cannot read or write fires, unless that is over by the next look
    interval: 1m
    input_series:
      - { series: 'lsv_topic_readable{topic="lsv.models",instance="a"}', values: 1 0 0 1 }
      - { series: 'lsv_topic_readable{topic="lsv.models",instance="b"}', values: 1 1 1 1 }
      - { series: 'lsv_topic_readable{topic="lsv.marks",instance="a"}', values: 1 1 1 1 }
      - { series: 'lsv_topic_writable{topic="lsv.marks",instance="a"}', values: 1 0 0 1 }
      - { series: 'lsv_topic_writable{topic="lsv.status",instance="a"}', values: 1 0 1 1 }
    alert_rule_test:
      - { eval_time: 1m, alertname: LsvTopicBlocked }
      - eval_time: 2m
        alertname: LsvTopicBlocked
        exp_alerts:
          - exp_labels: { severity: critical, topic: lsv.models }
            exp_annotations: { summary: An instance cannot read or write lsv.models. }
          - exp_labels: { severity: critical, topic: lsv.marks }
            exp_annotations: { summary: An instance cannot read or write lsv.marks. }
      - { eval_time: 3m, alertname: LsvTopicBlocked }

  - name: lost state and state at risk each fire by their own alarms
    interval: 1m
    input_series:
      - { series: 'lsv_alarm{kind="topicReplaced",subject="lsv.trades"}', values: _ 1 stale }
      - { series: 'lsv_alarm{kind="stateInMemoryOnly",subject="lsv.trades"}', values: _ 1 stale }
      - { series: 'lsv_alarm{kind="notCompacted",subject="lsv.marks"}', values: _ 1 stale }
      - { series: 'lsv_alarm{kind="marksBehind",subject="EURUSD"}', values: 1 1 1 }
    alert_rule_test:
      - eval_time: 1m
        alertname: LsvTopicLost
        exp_alerts:
          - exp_labels: { severity: critical, subject: lsv.trades }
            exp_annotations: { summary: lsv.trades is missing or has lost its records. Do not restart yet. }
      - eval_time: 1m
        alertname: LsvStateAtRisk
        exp_alerts:
          - exp_labels: { severity: critical, kind: notCompacted, subject: lsv.marks }
            exp_annotations: { summary: "lsv.marks will lose state: notCompacted." }
      - { eval_time: 2m, alertname: LsvTopicLost }
      - { eval_time: 2m, alertname: LsvStateAtRisk }

  - name: a pair that falls behind fires until it catches up
    interval: 1m
    input_series:
      - { series: 'lsv_model_behind_seconds{pair="EURUSD"}', values: 0 0 40 100 160 0 }
      - { series: 'lsv_model_behind_seconds{pair="USDJPY"}', values: 0 40 0 1 0 2 }
    alert_rule_test:
      - { eval_time: 2m, alertname: LsvModelStale }
      - eval_time: 4m
        alertname: LsvModelStale
        exp_alerts:
          - exp_labels: { severity: critical, pair: EURUSD }
            exp_annotations: { summary: EURUSD has had a newer market than its model for over 30 s. }
      - { eval_time: 5m, alertname: LsvModelStale }

  - name: a fit must stay degraded or failing for five minutes
    interval: 1m
    input_series:
      - { series: 'lsv_model_degraded{pair="EURTRY"}', values: 1x10 }
      - { series: 'lsv_model_degraded{pair="EURUSD"}', values: 1 1 1 0 1 1 1 0 1 1 1 }
      - { series: 'lsv_calibration_failing{pair="USDJPY"}', values: 0 1x9 }
    alert_rule_test:
      - { eval_time: 4m, alertname: LsvModelDegraded }
      - eval_time: 10m
        alertname: LsvModelDegraded
        exp_alerts:
          - exp_labels: { severity: warning, pair: EURTRY }
            exp_annotations: { summary: EURTRY is outside the promised accuracy. }
      - { eval_time: 5m, alertname: LsvCalibrationFailing }
      - eval_time: 6m
        alertname: LsvCalibrationFailing
        exp_alerts:
          - exp_labels: { severity: warning, pair: USDJPY }
            exp_annotations: { summary: "USDJPY does not calibrate. Its last good model, if any, stands." }

  - name: one quiet pair fires, but not a market that is quiet all over
    interval: 1m
    input_series:
      - { series: 'lsv_model_age_seconds{pair="USDJPY"}', values: 0+60x60 }
      - { series: 'lsv_model_age_seconds{pair="EURUSD"}', values: 1x30 60+60x29 }
    alert_rule_test:
      - eval_time: 25m
        alertname: LsvPairQuiet
        exp_alerts:
          - exp_labels: { severity: warning, pair: USDJPY }
            exp_annotations: { summary: USDJPY has had no new model for 15 minutes while other pairs have. }
      - { eval_time: 60m, alertname: LsvPairQuiet }

  - name: a feed that stops fires on a weekday only
    interval: 1m
    input_series:
      - { series: 'lsv_quotes_total{outcome="taken"}', values: 0+100x20 2000x6000 }
    alert_rule_test:
      - { eval_time: 20m, alertname: LsvNoQuotes }
      - eval_time: 40m
        alertname: LsvNoQuotes
        exp_alerts: &noQuotes
          - exp_labels: { severity: critical }
            exp_annotations: { summary: No quote has been taken for 10 minutes on a weekday. }
      - { eval_time: 1d22h, alertname: LsvNoQuotes }
      - { eval_time: 2d12h, alertname: LsvNoQuotes }
      - { eval_time: 3d12h, alertname: LsvNoQuotes }
      - { eval_time: 4d1h, alertname: LsvNoQuotes, exp_alerts: *noQuotes }

  - name: lag that lasts fires, and a burst does not
    interval: 1m
    input_series:
      - { series: 'lsv_consumer_lag{reader="quotes"}', values: 0+20000x10 }
      - { series: 'lsv_consumer_lag{reader="models"}', values: 0 50000 0 50000 0 50000 0 50000 0 50000 0 }
    alert_rule_test:
      - { eval_time: 3m, alertname: LsvConsumerLag }
      - eval_time: 9m
        alertname: LsvConsumerLag
        exp_alerts:
          - exp_labels: { severity: warning, reader: quotes }
            exp_annotations: { summary: "The quotes reader is over 10,000 messages behind." }

  - name: a topic's first reject fires, clears, and fires again with the next
    interval: 1m
    input_series:
      - { series: 'lsv_rejects_total{topic="lsv.trades"}', values: _x5 1x24 2x10 }
    alert_rule_test:
      - { eval_time: 4m, alertname: LsvRejects }
      - eval_time: 6m
        alertname: LsvRejects
        exp_alerts: &rejects
          - exp_labels: { severity: warning, topic: lsv.trades }
            exp_annotations: { summary: Messages on lsv.trades were refused in the last 10 minutes. }
      - { eval_time: 25m, alertname: LsvRejects }
      - { eval_time: 32m, alertname: LsvRejects, exp_alerts: *rejects }

  - name: a lost broker fires for the process that lost it
    interval: 1m
    input_series:
      - { series: 'lsv_broker_up{instance="a:8080"}', values: 1 0 0 0 1 }
      - { series: 'lsv_broker_up{instance="b:8080"}', values: 1x4 }
    alert_rule_test:
      - eval_time: 3m
        alertname: LsvBrokerDown
        exp_alerts:
          - exp_labels: { severity: critical, instance: "a:8080" }
            exp_annotations: { summary: "a:8080 cannot reach Kafka, or a topic is missing." }
      - { eval_time: 4m, alertname: LsvBrokerDown }

  - name: a standby alone does not count as an ingest, and a role that is gone is named
    interval: 1m
    input_series:
      - { series: 'lsv_ingest_active{instance="a:8080"}', values: 1x4 stale }
      - { series: 'lsv_ingest_active{instance="b:8080"}', values: 0x10 }
      - { series: lsv_calibration_queue, values: 0x4 stale }
      - { series: lsv_book_trades, values: 3x10 }
    alert_rule_test:
      - { eval_time: 4m, alertname: LsvRoleMissing }
      - eval_time: 8m
        alertname: LsvRoleMissing
        exp_alerts:
          - exp_labels: { severity: critical, role: ingest }
            exp_annotations: { summary: No ingest is at work. }
          - exp_labels: { severity: critical, role: calibrator }
            exp_annotations: { summary: No calibrator is at work. }
