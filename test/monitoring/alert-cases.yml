# For `promtool test rules`. In each case an alert is first quiet, and then fires for exactly one series.
rule_files: [../../monitoring/alerts.yml]
evaluation_interval: 1m
tests:
  - name: A replica that does not answer
    interval: 1m
    input_series:
      - { series: 'up{job="goliath-bridge",instance="a"}', values: 0x5 }
      - { series: 'up{job="goliath-bridge",instance="b"}', values: 1x5 }
      - { series: 'up{job="other"}', values: 0x5 }
    alert_rule_test: [{ eval_time: 1m, alertname: BridgeServiceDown, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeServiceDown",alertstate="firing"})
        eval_time: 3m
        exp_samples: [{ labels: '{job="goliath-bridge",instance="a"}', value: 1 }]

  - name: No scrape job
    interval: 1m
    input_series:
      - { series: 'up{job="other"}', values: 1x9 }
    alert_rule_test: [{ eval_time: 4m, alertname: BridgeNotScraped, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeNotScraped",alertstate="firing"})
        eval_time: 6m
        exp_samples: [{ labels: "{}", value: 1 }]

  - name: Two unhealthy replicas page once
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_healthy{job="goliath-bridge",instance="a"}', values: 1 0x5 }
      - { series: 'goliath_bridge_healthy{job="goliath-bridge",instance="b"}', values: 1 0x5 }
    alert_rule_test: [{ eval_time: 2m, alertname: BridgeUnhealthy, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeUnhealthy",alertstate="firing"})
        eval_time: 4m
        exp_samples: [{ labels: '{job="goliath-bridge"}', value: 1 }]

  - name: A stopped lane pages at once
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_lane_halted{job="goliath-bridge",lane="a"}', values: 0 0 1 }
      - { series: 'goliath_bridge_lane_halted{job="goliath-bridge",lane="b"}', values: 0 0 0 }
    alert_rule_test: [{ eval_time: 1m, alertname: BridgeLaneStopped, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeLaneStopped",alertstate="firing"})
        eval_time: 2m
        exp_samples: [{ labels: '{job="goliath-bridge",lane="a"}', value: 1 }]

  - name: A stopped route pages at once
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_route_stopped{job="goliath-bridge",lane="a"}', values: 0 0 2 }
      - { series: 'goliath_bridge_route_stopped{job="goliath-bridge",lane="b"}', values: 0 0 0 }
    alert_rule_test: [{ eval_time: 1m, alertname: BridgeRouteStopped, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeRouteStopped",alertstate="firing"})
        eval_time: 2m
        exp_samples: [{ labels: '{job="goliath-bridge",lane="a"}', value: 1 }]

  - name: The guard's alarm pages at once, also one that was over between two scrapes
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_guard_alarms{job="goliath-bridge-a"}', values: 0 0 1 }
      - { series: 'goliath_bridge_guard_events_total{job="goliath-bridge-b",event="alarm"}', values: 0 0 1 }
      - { series: 'goliath_bridge_guard_events_total{job="goliath-bridge-c",event="cleared"}', values: 0 0 1 }
    alert_rule_test: [{ eval_time: 1m, alertname: BridgeGuardAlarm, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeGuardAlarm",alertstate="firing"})
        eval_time: 2m
        exp_samples:
          [{ labels: '{job="goliath-bridge-a"}', value: 1 }, { labels: '{job="goliath-bridge-b"}', value: 1 }]

  - name: A change of leader is no alarm, and a lack of one is
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_leader{job="goliath-bridge",instance="a"}', values: 1 1 0x9 }
      - { series: 'goliath_bridge_leader{job="goliath-bridge",instance="b"}', values: 0 0 0 1 1 1 0x5 }
    alert_rule_test: [{ eval_time: 5m, alertname: BridgeHasNoSingleLeader, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeHasNoSingleLeader",alertstate="firing"})
        eval_time: 9m
        exp_samples: [{ labels: '{job="goliath-bridge"}', value: 1 }]

  - name: A node that stops syncing, beside a quiet Goliath
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_head_block{job="goliath-bridge",chain="ethereum"}', values: 0+5x10 50x20 }
      - { series: 'goliath_bridge_head_block{job="goliath-bridge",chain="goliath"}', values: 7x30 }
    alert_rule_test: [{ eval_time: 12m, alertname: BridgeNodeStandsStill, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeNodeStandsStill",alertstate="firing"})
        eval_time: 21m
        exp_samples: [{ labels: '{job="goliath-bridge",chain="ethereum"}', value: 1 }]

  - name: Overdue transfers
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_overdue_operations{job="goliath-bridge",lane="a"}', values: 3x15 }
      - { series: 'goliath_bridge_overdue_operations{job="goliath-bridge",lane="b"}', values: 0x15 }
    alert_rule_test: [{ eval_time: 9m, alertname: BridgeTransfersOverdue, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeTransfersOverdue",alertstate="firing"})
        eval_time: 11m
        exp_samples: [{ labels: '{job="goliath-bridge",lane="a"}', value: 1 }]

  - name: Delayed transfers, beside some that are confirming
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_open_operations{job="goliath-bridge",lane="a",status="DELAYED"}', values: 2x20 }
      - { series: 'goliath_bridge_open_operations{job="goliath-bridge",lane="b",status="CONFIRMING"}', values: 9x20 }
    alert_rule_test: [{ eval_time: 14m, alertname: BridgeTransfersDelayed, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeTransfersDelayed",alertstate="firing"})
        eval_time: 16m
        exp_samples: [{ labels: '{job="goliath-bridge",lane="a"}', value: 1 }]

  - name: An attester that fails, beside one that refuses
    interval: 1m
    input_series:
      - {
          series: 'goliath_bridge_attestations_total{job="goliath-bridge",attester="a",result="failed"}',
          values: 0 1x14 1+1x9,
        }
      - {
          series: 'goliath_bridge_attestations_total{job="goliath-bridge",attester="b",result="refused"}',
          values: 0+5x25,
        }
    alert_rule_test: [{ eval_time: 14m, alertname: BridgeAttesterFailing, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeAttesterFailing",alertstate="firing"})
        eval_time: 20m
        exp_samples: [{ labels: '{job="goliath-bridge",attester="a"}', value: 1 }]

  - name: An endpoint that omits logs more than once
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_rereads_total{job="goliath-bridge",chain="ethereum"}', values: 0 1x60 1+1x10 }
    alert_rule_test: [{ eval_time: 60m, alertname: BridgeNodeOmitsLogs, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeNodeOmitsLogs",alertstate="firing"})
        eval_time: 70m
        exp_samples: [{ labels: '{job="goliath-bridge",chain="ethereum"}', value: 1 }]

  - name: Half of the calls fail on one chain, and a tenth on the other
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_rpc_calls_total{job="goliath-bridge",chain="a",result="error"}', values: 0+5x20 }
      - { series: 'goliath_bridge_rpc_calls_total{job="goliath-bridge",chain="a",result="ok"}', values: 0+5x20 }
      - { series: 'goliath_bridge_rpc_calls_total{job="goliath-bridge",chain="b",result="error"}', values: 0+1x20 }
      - { series: 'goliath_bridge_rpc_calls_total{job="goliath-bridge",chain="b",result="ok"}', values: 0+9x20 }
    alert_rule_test: [{ eval_time: 5m, alertname: BridgeNodeFailing, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeNodeFailing",alertstate="firing"})
        eval_time: 15m
        exp_samples: [{ labels: '{job="goliath-bridge",chain="a"}', value: 1 }]

  - name: Transactions that revert, beside many that are mined
    interval: 1m
    input_series:
      - {
          series: 'goliath_bridge_transactions_total{job="goliath-bridge",chain="a",event="reverted"}',
          values: 0x60 0+1x10,
        }
      - { series: 'goliath_bridge_transactions_total{job="goliath-bridge",chain="b",event="mined"}', values: 0+9x70 }
    alert_rule_test: [{ eval_time: 62m, alertname: BridgeTransactionsFailing, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeTransactionsFailing",alertstate="firing"})
        eval_time: 70m
        exp_samples: [{ labels: '{job="goliath-bridge",chain="a"}', value: 1 }]

  - name: Only the leader's balance counts
    interval: 1m
    input_series:
      - {
          series: 'goliath_bridge_submitter_balance{job="goliath-bridge",instance="a",chain="fast"}',
          values: 1000-1x60,
        }
      - {
          series: 'goliath_bridge_submitter_balance{job="goliath-bridge",instance="a",chain="slow"}',
          values: 2000-1x60,
        }
      - {
          series: 'goliath_bridge_submitter_balance{job="goliath-bridge",instance="b",chain="fast"}',
          values: 1000-1x60,
        }
      - { series: 'goliath_bridge_leader{job="goliath-bridge",instance="a"}', values: 1x60 }
      - { series: 'goliath_bridge_leader{job="goliath-bridge",instance="b"}', values: 0x60 }
    alert_rule_test: [{ eval_time: 20m, alertname: BridgeSubmitterRunningOut, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeSubmitterRunningOut",alertstate="firing"})
        eval_time: 40m
        exp_samples: [{ labels: '{job="goliath-bridge",instance="a",chain="fast"}', value: 1 }]

  - name: Gas without fees, beside gas with fees and free deposits
    interval: 1m
    input_series:
      - { series: 'goliath_bridge_gas_spent_total{job="goliath-bridge",lane="base->ethereum"}', values: 0+0.01x30 }
      - { series: 'goliath_bridge_gas_spent_total{job="goliath-bridge",lane="goliath->ethereum"}', values: 0+0.01x30 }
      - { series: 'goliath_bridge_fees_earned_total{job="goliath-bridge",lane="goliath->ethereum"}', values: 0+5x30 }
      - { series: 'goliath_bridge_gas_spent_total{job="goliath-bridge",lane="ethereum->goliath"}', values: 0+9x30 }
    alert_rule_test: [{ eval_time: 5m, alertname: BridgeSpendsWithoutEarning, exp_alerts: [] }]
    promql_expr_test:
      - expr: sum without (alertname, alertstate, severity) (ALERTS{alertname="BridgeSpendsWithoutEarning",alertstate="firing"})
        eval_time: 30m
        exp_samples: [{ labels: '{job="goliath-bridge",lane="base->ethereum"}', value: 1 }]
