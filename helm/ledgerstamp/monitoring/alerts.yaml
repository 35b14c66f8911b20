# Prometheus alert rules. topology-docs/reference/operating.md says what to do about each.
groups:
  - name: ledgerstamp
    rules:
      - alert: LedgerstampGap
        # Not by increase(), which misses a gap that is found before a new instance is first scraped.
        expr: ledgerstamp_gap_offsets_total > 0 unless ledgerstamp_gap_offsets_total == ledgerstamp_gap_offsets_total offset 1h
        labels:
          severity: critical
        annotations:
          summary: "Records of {{ $labels.topic }} were removed before they could be stamped."
      - alert: LedgerstampRecordsSkipped
        expr: >-
          ledgerstamp_records_total{outcome="skipped"} > 0
          unless ledgerstamp_records_total{outcome="skipped"} == ledgerstamp_records_total{outcome="skipped"} offset 1h
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.topic }} has new records at offsets that are stamped already, and they cannot be stamped."
      - alert: LedgerstampNearRetention
        expr: max by (namespace, job, topic) (ledgerstamp_source_near_retention) == 1
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "Unread records of {{ $labels.topic }} have used up half of its retention."
      - alert: LedgerstampSourceBlocked
        expr: max by (namespace, job, topic) (ledgerstamp_source_blocked_seconds) > 300
        labels:
          severity: critical
        annotations:
          summary: "A producer's open transaction has hidden the newer records of {{ $labels.topic }} for five minutes."
      - alert: LedgerstampNoProgress
        expr: max by (namespace, job, topic) (ledgerstamp_consumer_stalled_seconds) > 300
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "A partition of {{ $labels.topic }} has unread records, and nothing was committed for five minutes."
      - alert: LedgerstampNotSigning
        expr: max by (namespace, job) (ledgerstamp_backlog_oldest_age_seconds) > 300
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "A batch has awaited its signature for more than five minutes."
      - alert: LedgerstampInputHeld
        expr: max by (namespace, job) (ledgerstamp_input_held) == 1
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "The backlog is at backlog.max.records, so the source topics are not read."
      - alert: LedgerstampAbsent
        expr: absent(ledgerstamp_pipeline_running)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "No instance is being scraped."
      - alert: LedgerstampKafkaUnreachable
        expr: min by (namespace, job, instance) (ledgerstamp_kafka_up) == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "Kafka does not answer {{ $labels.instance }}, or refuses it."
      - alert: LedgerstampIndexStalled
        expr: max by (namespace, job) (ledgerstamp_index_stalled_seconds) > 300
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "A partition of the keylet index has applied none of its input for five minutes."
      - alert: LedgerstampPipelineDown
        expr: ledgerstamp_pipeline_running == 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "The pipeline of {{ $labels.topic }} on {{ $labels.instance }} has not run for 15 minutes."
      - alert: LedgerstampPipelineFailing
        expr: increase(ledgerstamp_pipeline_failures_total[15m]) > 3
        labels:
          severity: warning
        annotations:
          summary: "The pipeline of {{ $labels.topic }} on {{ $labels.instance }} keeps failing."
      - alert: LedgerstampGatewayDown
        expr: min by (namespace, job, role, gateway) (ledgerstamp_gateway_up) == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "The {{ $labels.role }} at {{ $labels.gateway }} is not answering properly."
      - alert: LedgerstampGatewayAnswersWrongly
        expr: sum by (namespace, job, role, gateway) (increase(ledgerstamp_gateway_discarded_total[15m])) > 0
        labels:
          severity: warning
        annotations:
          summary: "The {{ $labels.role }} at {{ $labels.gateway }} sent answers that do not verify."
      - alert: LedgerstampNoRounds
        expr: max by (namespace, job) (ledgerstamp_rounds_delay_seconds) > 600
        labels:
          severity: critical
        annotations:
          summary: "Batches have waited over ten minutes for a time-stamp authority's token."
      - alert: LedgerstampRenewalDue
        expr: min by (namespace, job) (ledgerstamp_rounds_valid_seconds < 14 * 86400)
        labels:
          severity: critical
        annotations:
          summary: "The certificate that the oldest rounds rest on expires within 14 days, and they are not renewed."
      - alert: LedgerstampFallingBehind
        expr: >-
          max by (namespace, job, topic) (ledgerstamp_consumer_lag) > 100000
          and max by (namespace, job, topic) (deriv(ledgerstamp_consumer_lag[10m])) > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "Records arrive on {{ $labels.topic }} faster than they are read."
      - alert: LedgerstampManyRejections
        expr: >-
          sum by (namespace, job, topic) (rate(ledgerstamp_records_total{outcome="rejected"}[10m]))
          / sum by (namespace, job, topic) (rate(ledgerstamp_records_total[10m])) > 0.05
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "More than one in twenty records of {{ $labels.topic }} is rejected."
      - alert: LedgerstampRefusedInLedger
        # The second part is for a count that is already up at the first scrape.
        expr: >-
          increase(ledgerstamp_refused_in_ledger_total[1h]) > 0
          or (ledgerstamp_refused_in_ledger_total > 0 unless ledgerstamp_refused_in_ledger_total offset 1h)
        labels:
          severity: critical
        annotations:
          summary: "The ledger has accepted a transaction that our rules refuse, as after a new amendment."
      - alert: LedgerstampNodeDropped
        # An ingest that has dropped its only node soon exits.
        expr: max_over_time(ledgerstamp_ingest_node_dropped[1h]) > 0
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.node }} served a ledger that the validators did not sign."
      - alert: LedgerstampIngestStalled
        # By the highest values, because an ingest that keeps exiting leaves gaps, and reports 0 after each start.
        expr: max_over_time(ledgerstamp_ingest_cursor[10m]) <= max_over_time(ledgerstamp_ingest_cursor[10m] offset 10m)
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "Ingest has written no ledger for ten minutes."
