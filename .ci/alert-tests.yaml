# For "promtool test rules".
rule_files:
  - ../helm/ledgerstamp/monitoring/alerts.yaml

tests:
  - name: an idle instance raises nothing
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_consumer_stalled_seconds{topic="orders"}', values: 0x60}
      - {series: 'ledgerstamp_consumer_lag{topic="orders"}', values: 0x60}
      - {series: 'ledgerstamp_records_total{topic="orders",outcome="accepted"}', values: 7x60}
      - {series: 'ledgerstamp_records_total{topic="orders",outcome="rejected"}', values: 7x60}
      - {series: 'ledgerstamp_ingest_cursor', values: 100+15x60}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 45m
        exp_samples: []

  - name: a stuck partition raises one alert however many instances see it
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_consumer_stalled_seconds{instance="a",topic="orders"}', values: 0+60x10 0x10}
      - {series: 'ledgerstamp_consumer_stalled_seconds{instance="b",topic="orders"}', values: 0+60x10 0x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 5m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 8m
        exp_samples:
          - {labels: '{alertname="LedgerstampNoProgress"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 12m
        exp_samples: []

  - name: a gateway outage is a warning first, and then critical
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_gateway_up{role="aggregator",gateway="g"}', values: 0x30}
      - {series: 'ledgerstamp_backlog_oldest_age_seconds', values: 0+60x30}
      - {series: 'ledgerstamp_input_held', values: 0x10 1x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="LedgerstampGatewayDown"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="LedgerstampGatewayDown"}', value: 1}
          - {labels: '{alertname="LedgerstampNotSigning"}', value: 1}
          - {labels: '{alertname="LedgerstampInputHeld"}', value: 1}

  - name: a single answer that does not verify is reported
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_gateway_discarded_total{gateway="g",reason="invalid"}', values: 0x5 1x40}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 4m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 7m
        exp_samples:
          - {labels: '{alertname="LedgerstampGatewayAnswersWrongly"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples: []

  - name: a broker restart passes, and an outage does not
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_kafka_up{instance="a",topic="orders"}', values: 1 0 1 1 0x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 2m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 8m
        exp_samples:
          - {labels: '{alertname="LedgerstampKafkaUnreachable"}', value: 1}

  - name: a rebalance passes, and a pipeline that never runs does not
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1 0 0 1 0x30}
      - {series: 'ledgerstamp_pipeline_failures_total{instance="a",topic="orders"}', values: 0 0 0 0 0+1x30}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 4m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 25m
        exp_samples:
          - {labels: '{alertname="LedgerstampPipelineDown"}', value: 1}
          - {labels: '{alertname="LedgerstampPipelineFailing"}', value: 1}

  - name: a growing lag is reported, and a shrinking one is not
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_consumer_lag{topic="orders"}', values: 200000+10000x30 500000-10000x29}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 25m
        exp_samples:
          - {labels: '{alertname="LedgerstampFallingBehind"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 50m
        exp_samples: []

  - name: a tenth of the input is rejected
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_records_total{topic="raw",outcome="accepted"}', values: 0+90x30}
      - {series: 'ledgerstamp_records_total{topic="raw",outcome="rejected"}', values: 0+10x30}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 5m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="LedgerstampManyRejections"}', value: 1}

  - name: the index stands still
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_index_stalled_seconds{instance="a"}', values: 0+60x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 8m
        exp_samples:
          - {labels: '{alertname="LedgerstampIndexStalled"}', value: 1}

  - name: the ingest cursor stands still
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_ingest_cursor', values: 100+15x10 250x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 12m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 25m
        exp_samples:
          - {labels: '{alertname="LedgerstampIngestStalled"}', value: 1}

  - name: ingest keeps exiting at one ledger
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_ingest_cursor', values: 100+15x10 stale _x4 0 250 stale _x4 0 250 stale _x4 0 250}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="LedgerstampIngestStalled"}', value: 1}

  - name: one ingest stands still, one moves and one has ended
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_ingest_cursor{instance="still"}', values: 100+15x10 250x20}
      - {series: 'ledgerstamp_ingest_cursor{instance="moves"}', values: 100+15x60}
      - {series: 'ledgerstamp_ingest_cursor{instance="ended"}', values: 100+15x13 stale}
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertstate="firing"})
        eval_time: 25m
        exp_samples:
          - {labels: '{instance="still"}', value: 1}

  - name: every instance is gone
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x5 stale}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 8m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="LedgerstampAbsent"}', value: 1}

  - name: a gap raises its alert for an hour, even if it is there at the first scrape
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x200}
      - {series: 'ledgerstamp_gap_offsets_total{instance="a",topic="orders"}', values: 40x99 45x100}
      - {series: 'ledgerstamp_gap_offsets_total{instance="a",topic="whole"}', values: 0x200}
      - {series: 'ledgerstamp_records_total{instance="a",topic="orders",outcome="skipped"}', values: 0x179 3x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="LedgerstampGap"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 70m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 110m
        exp_samples:
          - {labels: '{alertname="LedgerstampGap"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 190m
        exp_samples:
          - {labels: '{alertname="LedgerstampRecordsSkipped"}', value: 1}

  - name: an open transaction and a lag near the retention are told before anything is lost
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_source_blocked_seconds{instance="a",topic="orders"}', values: 0+60x10 0x30}
      - {series: 'ledgerstamp_source_near_retention{instance="a",topic="orders"}', values: 0x19 1x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 4m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 8m
        exp_samples:
          - {labels: '{alertname="LedgerstampSourceBlocked"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="LedgerstampNearRetention"}', value: 1}

  - name: failing rounds and a certificate near its end are told, whichever instance makes the rounds
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x60}
      - {series: 'ledgerstamp_rounds_delay_seconds{instance="a"}', values: 0+60x15 0x30}
      - {series: 'ledgerstamp_rounds_valid_seconds{instance="a"}', values: 1211400-60x45}
      - {series: 'ledgerstamp_rounds_valid_seconds{instance="b"}', values: NaN+0x45}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 9m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 12m
        exp_samples:
          - {labels: '{alertname="LedgerstampNoRounds"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 40m
        exp_samples:
          - {labels: '{alertname="LedgerstampRenewalDue"}', value: 1}

  - name: a forging node and a refused transaction in a ledger are each told for an hour
    interval: 1m
    input_series:
      - {series: 'ledgerstamp_pipeline_running{instance="a",topic="orders"}', values: 1x200}
      - {series: 'ledgerstamp_ingest_node_dropped{instance="i",node="node 1"}', values: 0 1 0x200}
      - {series: 'ledgerstamp_refused_in_ledger_total{instance="a"}', values: 0x99 1x100}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="LedgerstampNodeDropped"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 110m
        exp_samples:
          - {labels: '{alertname="LedgerstampRefusedInLedger"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 190m
        exp_samples: []
