# Prometheus rules for goliath-bridge. Give each relayer, with all its replicas, each attester and each guard a scrape job
# of its own, whose name starts with "goliath-bridge". An alert with the severity "page" needs someone now.
# docs/incidents.md has the commands to run for each alert.
groups:
  - name: goliath-bridge
    rules:
      - alert: BridgeServiceDown
        expr: up{job=~"goliath-bridge.*"} == 0
        for: 2m
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.instance }} does not answer."
          action: Start it again. It loses nothing by being killed.

      - alert: BridgeNotScraped
        expr: absent(up{job=~"goliath-bridge.*"})
        for: 5m
        labels: { severity: page }
        annotations:
          summary: Nothing watches the bridge.
          action: Add a scrape job whose name starts with goliath-bridge.

      - alert: BridgeUnhealthy
        expr: min by (job) (goliath_bridge_healthy) == 0
        for: 2m
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.job }} is unhealthy."
          action: Read "problems" in /health. While a relayer is unhealthy, apps show the bridge as paused.

      - alert: BridgeLaneStopped
        expr: max by (job, lane) (goliath_bridge_lane_halted) == 1
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.job }} has stopped {{ $labels.lane }}."
          action: Have the guardian pause the bridges, and then read the reason in /health.

      - alert: BridgeRouteStopped
        expr: max by (job, lane) (goliath_bridge_route_stopped) > 0
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.job }} sees a payout on {{ $labels.lane }} that the origin does not explain."
          action: Keys may be stolen, or a reorg went deep. Have the guardian pause the bridges, and then read /health.

      # A deep reorg is an alarm only until the guard has acted on it, so this counts events too.
      - alert: BridgeGuardAlarm
        expr: >
          max by (job) (goliath_bridge_guard_alarms) > 0
          or sum by (job) (increase(goliath_bridge_guard_events_total{event="alarm"}[30m])) > 0
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.job }} has seen a theft, a shortfall or a deep reorg."
          action: Check that every bridge is paused. The guard's log and webhook give the reason.

      - alert: BridgeHasNoSingleLeader
        expr: sum by (job) (goliath_bridge_leader) != 1
        for: 2m
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.job }} has {{ $value }} leaders."
          action: Check that every replica reaches the same database.

      # Goliath is left out, since a quiet chain and a node that has stopped syncing look alike.
      - alert: BridgeNodeStandsStill
        expr: max by (job, chain) (changes(goliath_bridge_head_block{chain!="goliath"}[5m])) == 0
        for: 5m
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.job }} sees no new block on {{ $labels.chain }}."
          action: The node has stopped syncing. Add another endpoint.

      - alert: BridgeTransfersOverdue
        expr: max by (job, lane) (goliath_bridge_overdue_operations) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value }} transfers are overdue on {{ $labels.lane }}."
          action: /health gives the reason, under "problems" or "warnings".

      - alert: BridgeTransfersDelayed
        expr: max by (job, lane) (goliath_bridge_open_operations{status="DELAYED"}) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value }} transfers are held or undeliverable on {{ $labels.lane }}."
          action: Read each one's "error". Fund a short reserve, and check that a rate-limited payout is real before its delay ends.

      - alert: BridgeAttesterFailing
        expr: sum by (job, attester) (increase(goliath_bridge_attestations_total{result="failed"}[15m])) > 2
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.job }} gets no answer from {{ $labels.attester }}."
          action: Mend it before a second attester fails.

      - alert: BridgeNodeOmitsLogs
        expr: sum by (job, chain) (increase(goliath_bridge_rereads_total[1h])) > 2
        labels: { severity: warning }
        annotations:
          summary: "An endpoint of {{ $labels.chain }} leaves out logs."
          action: Replace it. The missing logs are read again, but transfers wait meanwhile.

      - alert: BridgeNodeFailing
        expr: >
          sum by (job, chain) (rate(goliath_bridge_rpc_calls_total{result="error"}[10m]))
          / sum by (job, chain) (rate(goliath_bridge_rpc_calls_total[10m])) > 0.25
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Over a quarter of the calls to {{ $labels.chain }} fail."
          action: Read the log's "waiting" lines. Mend or add an endpoint.

      - alert: BridgeTransactionsFailing
        expr: sum by (job, chain) (increase(goliath_bridge_transactions_total{event=~"reverted|displaced"}[1h])) > 5
        labels: { severity: warning }
        annotations:
          summary: "The submitter's transactions on {{ $labels.chain }} revert, or others take their nonces."
          action: Read the log's "transaction reverted" lines, and check that nothing else uses the submitter's key.

      - alert: BridgeSubmitterRunningOut
        expr: >
          predict_linear(goliath_bridge_submitter_balance[6h], 86400) < 0
          and on (job, instance) goliath_bridge_leader == 1
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "At this rate the submitter has no gas money on {{ $labels.chain }} within a day."
          action: Send it some.

      # Fees come in several tokens, so only whether there are any can be judged without prices. Deposits are free.
      - alert: BridgeSpendsWithoutEarning
        expr: >
          sum by (job, lane) (increase(goliath_bridge_gas_spent_total{lane=~".*->ethereum"}[1d])) > 0.1
          unless sum by (job, lane) (increase(goliath_bridge_fees_earned_total[1d])) > 0
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.lane }} has cost over 0.1 ETH in a day, and earned no fees."
          action: Check the routes' fees with goliath-bridge status, and look for transactions that revert.
