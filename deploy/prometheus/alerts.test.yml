# Run with: promtool test rules alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a healthy pair of replicas with many desks and a moment's trouble fires nothing
    interval: 1m
    input_series:
      - {series: 'up{job="tandem", instance="a"}', values: 1x60}
      - {series: 'tandem_ready{job="tandem", instance="a"}', values: 1x60}
      - {series: 'tandem_ready{job="tandem", instance="b"}', values: 1x40 0 0 1x20}
      - {series: 'tandem_calls_total{instance="a", code="OK"}', values: 0+1000x60}
      - {series: 'tandem_calls_total{instance="a", code="NOT_FOUND"}', values: 0+500x60}
      - {series: 'tandem_calls_total{instance="a", code="UNAVAILABLE"}', values: 0+1x60}
      - {series: 'tandem_store_failures_total{instance="a"}', values: 0x40 1x20}
      - {series: 'tandem_desks_omitted{instance="a"}', values: 7x60}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="bot_down", subject="blip"}', values: _x30 1 1 stale}
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertstate="firing"}[1h])
        eval_time: 60m
        exp_samples: []

  - name: one heap is nearly full
    interval: 1m
    input_series:
      - {series: 'tandem_heap_budget_used_ratio{instance="a"}', values: 0.9x10}
      - {series: 'tandem_heap_budget_used_ratio{instance="b"}', values: 0.8x10}
    alert_rule_test:
      - alertname: TandemHeapNearlyFull
        eval_time: 10m
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations: {summary: a will soon refuse new tasks for lack of memory.}

  - name: one desk keeps being refused, and another was only once
    interval: 1m
    input_series:
      - {series: 'tandem_desk_share_refusals_total{instance="a", desk="hog", resource="memory"}', values: 1+50x10}
      - {series: 'tandem_desk_share_refusals_total{instance="a", desk="calm", resource="time"}', values: 3x10}
    alert_rule_test:
      - alertname: TandemDeskOverShare
        eval_time: 10m
        exp_alerts:
          - exp_labels: {desk: hog, resource: memory, severity: warning}
            exp_annotations: {summary: "hog is being refused calls, because it has its whole share of a server's memory."}

  - name: a token file stays broken, while a certificate's renewal is only half done for a moment
    interval: 1m
    input_series:
      - {series: 'tandem_reload_failing{instance="a", setting="tokens"}', values: 0x6 1x3}
      - {series: 'tandem_reload_failing{instance="a", setting="tls_cert"}', values: 0x9 1}
      - {series: 'tandem_reload_failing{instance="b", setting="tokens"}', values: 1x6 0x3}
    alert_rule_test:
      - alertname: TandemReloadFailing
        eval_time: 10m
        exp_alerts:
          - exp_labels: {instance: a, setting: tokens, severity: warning}
            exp_annotations: {summary: "a cannot load its tokens, so a change there has no effect. Its log says why."}

  - name: one replica is gone and the other has lost its store
    interval: 1m
    input_series:
      - {series: 'up{job="tandem", instance="a"}', values: 0x20}
      - {series: 'up{job="tandem", instance="b"}', values: 1x20}
      - {series: 'tandem_ready{job="tandem", instance="b"}', values: 0x20}
      - {series: 'tandem_calls_total{instance="b", code="OK"}', values: 0+10x20}
      - {series: 'tandem_calls_total{instance="b", code="UNAVAILABLE"}', values: 0+30x20}
      - {series: 'tandem_store_failures_total{instance="b"}', values: 0+1x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TandemDown"}', value: 1}
          - {labels: '{alertname="TandemReplicaDown"}', value: 2}
          - {labels: '{alertname="TandemCallsFailing"}', value: 1}
          - {labels: '{alertname="TandemStoreFailing"}', value: 1}
    alert_rule_test:
      - alertname: TandemCallsFailing
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, instance: b}
            exp_annotations: {summary: b is failing 75% of its calls.}

  - name: a replica is slow, and has more desks than it can report on
    interval: 1m
    input_series:
      - {series: 'tandem_ready{job="tandem", instance="a"}', values: 1x40}
      - {series: 'tandem_desks_unjudged{job="tandem", instance="a"}', values: 7x40}
      - {series: 'tandem_call_duration_seconds_bucket{instance="a", method="Decide", le="0.25"}', values: 0+90x40}
      - {series: 'tandem_call_duration_seconds_bucket{instance="a", method="Decide", le="1.0"}', values: 0+100x40}
      - {series: 'tandem_call_duration_seconds_bucket{instance="a", method="Decide", le="+Inf"}', values: 0+100x40}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 40m
        exp_samples:
          - {labels: '{alertname="TandemSlow"}', value: 1}
          - {labels: '{alertname="TandemDesksUnwatched"}', value: 1}

  - name: each trouble fires one alert in two minutes, however many replicas report it
    interval: 1m
    input_series:
      - {series: 'tandem_ready{job="tandem", instance="a"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="clock_ahead"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="policy_down"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="queue_unattended"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="queue_stuck"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="bot_down"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="goal_missed"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="out_of_reach"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="budget_low"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="policy_faults"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="bots_failing"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="text_unread"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="shadow_down"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="passed_over"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="b", desk="d", kind="queue_stuck"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="b", desk="e", kind="budget_spent"}', values: 1x3}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="TandemDeskClockAhead"}', value: 1}
          - {labels: '{alertname="TandemPolicyMissing"}', value: 1}
          - {labels: '{alertname="TandemQueueUnattended"}', value: 1}
          - {labels: '{alertname="TandemQueueStuck"}', value: 1}
          - {labels: '{alertname="TandemBotDown"}', value: 1}
          - {labels: '{alertname="TandemGoalMissed"}', value: 1}
          - {labels: '{alertname="TandemTargetOutOfReach"}', value: 1}
          - {labels: '{alertname="TandemBudgetNearlySpent"}', value: 2}
          - {labels: '{alertname="TandemPolicyFaults"}', value: 1}
          - {labels: '{alertname="TandemBotTimeouts"}', value: 1}
          - {labels: '{alertname="TandemTextUnread"}', value: 1}
          - {labels: '{alertname="TandemShadowMissing"}', value: 1}
          - {labels: '{alertname="TandemTasksPassedOver"}', value: 1}

  - name: a stuck type and a bot that is down are named
    interval: 1m
    input_series:
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="queue_stuck", subject="billing"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="d", kind="bot_down", subject="vendor"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="b", desk="d", kind="bot_down", subject="vendor"}', values: 1x3}
    alert_rule_test:
      - alertname: TandemQueueStuck
        eval_time: 2m
        exp_alerts:
          - exp_labels: {desk: d, subject: billing, severity: warning}
            exp_annotations: {summary: "The queue of billing at d is stuck: tasks wait, and none is taken."}
      - alertname: TandemBotDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: {desk: d, bot: vendor, severity: warning}
            exp_annotations: {summary: "The bot vendor of d keeps erring or has stopped answering, and is out of use."}

  - name: a target wait, a service level and a type's own goal each fire one alert
    interval: 1m
    input_series:
      - {series: 'tandem_desk_target_wait_seconds{instance="a", desk="waits"}', values: 60x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="waits", kind="goal_missed"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="waits", kind="goal_missed", subject="chat"}', values: 1x3}
      - {series: 'tandem_desk_trouble{instance="a", desk="level", kind="goal_missed"}', values: 1x3}
    alert_rule_test:
      - alertname: TandemWaitOverTarget
        eval_time: 2m
        exp_alerts:
          - exp_labels: {desk: waits, severity: warning}
            exp_annotations: {summary: "Tasks at waits wait well over the desk's target."}
      - alertname: TandemGoalMissed
        eval_time: 2m
        exp_alerts:
          - exp_labels: {desk: waits, subject: chat, severity: warning}
            exp_annotations: {summary: waits is missing the goal of chat.}
          - exp_labels: {desk: level, severity: warning}
            exp_annotations: {summary: level is missing its goal.}
