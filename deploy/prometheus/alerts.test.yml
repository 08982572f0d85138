# Run with: promtool test rules alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a healthy pair of replicas with an idle desk fires nothing
    interval: 1m
    input_series:
      - {series: 'up{job="tandem", instance="a"}', values: 1x60}
      - {series: 'tandem_ready{job="tandem", instance="a"}', values: 1x60}
      - {series: 'tandem_ready{job="tandem", instance="b"}', values: 1x40 0 0 1x20}
      - {series: 'tandem_calls_total{instance="a", code="OK"}', values: 0+1000x60}
      - {series: 'tandem_calls_total{instance="a", code="NOT_FOUND"}', values: 0+500x60}
      - {series: 'tandem_calls_total{instance="a", code="UNAVAILABLE"}', values: 0+1x60}
      - {series: 'tandem_store_failures_total{instance="a"}', values: 0x40 1x20}
      - {series: 'tandem_desk_policy_faults_total{instance="a", desk="d"}', values: 3x60}
      - {series: 'tandem_desk_recent_wait_seconds{instance="a", desk="d"}', values: 200x60}
      - {series: 'tandem_desk_target_wait_seconds{instance="a", desk="d"}', values: 60x60}
      - {series: 'tandem_desk_reached_agent_total{instance="a", desk="d"}', values: 50x60}
      - {series: 'tandem_desk_budget_spent{instance="a", desk="d"}', values: 60x60}
      - {series: 'tandem_desk_budget_spent{instance="b", desk="d"}', values: 60x60}
      - {series: 'tandem_desk_budget_limit{instance="a", desk="d"}', values: 100x60}
      - {series: 'tandem_desk_budget_limit{instance="b", desk="d"}', values: 100x60}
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
      - {series: 'tandem_desks_omitted{job="tandem", instance="a"}', values: 7x40}
      - {series: 'tandem_call_duration_seconds_bucket{instance="a", method="Decide", le="0.25"}', values: 0+90x40}
      - {series: 'tandem_call_duration_seconds_bucket{instance="a", method="Decide", le="1.0"}', values: 0+100x40}
      - {series: 'tandem_call_duration_seconds_bucket{instance="a", method="Decide", le="+Inf"}', values: 0+100x40}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 40m
        exp_samples:
          - {labels: '{alertname="TandemSlow"}', value: 1}
          - {labels: '{alertname="TandemDesksUnwatched"}', value: 1}

  - name: a desk in trouble fires each alert once, however many replicas report it
    interval: 1m
    input_series:
      - {series: 'tandem_ready{job="tandem", instance="a"}', values: 1x40}
      - {series: 'tandem_desk_policy_up{instance="a", desk="d"}', values: 1x40}
      - {series: 'tandem_desk_policy_up{instance="b", desk="d"}', values: 0x40}
      - {series: 'tandem_desk_policy_faults_total{instance="a", desk="d"}', values: 0+1x40}
      - {series: 'tandem_desk_policy_faults_total{instance="b", desk="d"}', values: 0+1x40}
      - {series: 'tandem_desk_recent_wait_seconds{instance="a", desk="d"}', values: 200x40}
      - {series: 'tandem_desk_target_wait_seconds{instance="a", desk="d"}', values: 60x40}
      - {series: 'tandem_desk_reached_agent_total{instance="a", desk="d"}', values: 0+5x40}
      - {series: 'tandem_desk_target_out_of_reach{instance="a", desk="d"}', values: 1x40}
      - {series: 'tandem_desk_target_out_of_reach{instance="b", desk="d"}', values: 1x40}
      - {series: 'tandem_desk_tasks{instance="a", desk="d", stage="waiting"}', values: 9x40}
      - {series: 'tandem_desk_agents_on_duty{instance="a", desk="d"}', values: 0x40}
      - {series: 'tandem_desk_open{instance="a", desk="d"}', values: 1x40}
      - {series: 'tandem_desk_text_model_up{instance="a", desk="d"}', values: 0x40}
      - {series: 'tandem_desk_text_model_up{instance="b", desk="d"}', values: 1x40}
      - {series: 'tandem_desk_budget_spent{instance="a", desk="d"}', values: 95x40}
      - {series: 'tandem_desk_budget_limit{instance="a", desk="d"}', values: 100x40}
      - {series: 'tandem_desk_timeouts_total{instance="a", desk="d", kind="bot"}', values: 0+1x40}
      - {series: 'tandem_desk_routed_total{instance="a", desk="d", route="bot"}', values: 0+10x40}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 40m
        exp_samples:
          - {labels: '{alertname="TandemPolicyMissing"}', value: 1}
          - {labels: '{alertname="TandemPolicyFaults"}', value: 1}
          - {labels: '{alertname="TandemTextUnread"}', value: 1}
          - {labels: '{alertname="TandemWaitOverTarget"}', value: 1}
          - {labels: '{alertname="TandemTargetOutOfReach"}', value: 1}
          - {labels: '{alertname="TandemQueueUnattended"}', value: 1}
          - {labels: '{alertname="TandemBudgetNearlySpent"}', value: 1}
          - {labels: '{alertname="TandemBotTimeouts"}', value: 1}

  - name: one bot stays down, and another comes back by itself
    interval: 1m
    input_series:
      - {series: 'tandem_desk_bot_up{instance="a", desk="d", bot="vendor"}', values: 0x10}
      - {series: 'tandem_desk_bot_up{instance="b", desk="d", bot="vendor"}', values: 0x10}
      - {series: 'tandem_desk_bot_up{instance="a", desk="d", bot="backup"}', values: 1x6 0 0 0 0 1}
    alert_rule_test:
      - alertname: TandemBotDown
        eval_time: 10m
        exp_alerts:
          - exp_labels: {desk: d, bot: vendor, severity: warning}
            exp_annotations: {summary: "The bot vendor of d keeps erring or has stopped answering, and is out of use."}

  - name: a desk whose clock is ahead of one replica's fires
    interval: 1m
    input_series:
      - {series: 'tandem_desk_clock_ahead_seconds{instance="a", desk="d"}', values: 0x5}
      - {series: 'tandem_desk_clock_ahead_seconds{instance="b", desk="d"}', values: 7200x5}
      - {series: 'tandem_desk_clock_ahead_seconds{instance="b", desk="e"}', values: 0x5}
    alert_rule_test:
      - alertname: TandemDeskClockAhead
        eval_time: 2m
        exp_alerts:
          - exp_labels: {desk: d, severity: critical}
            exp_annotations: {summary: "The clock of d is 2h 0m 0s ahead of a server's, so nothing times out."}

  - name: a closed desk with a queue fires nothing until a quarter of an hour after it opens
    interval: 1m
    input_series:
      - {series: 'tandem_ready{job="tandem", instance="a"}', values: 1x80}
      - {series: 'tandem_desk_open{instance="a", desk="d"}', values: 0x59 1x20}
      - {series: 'tandem_desk_tasks{instance="a", desk="d", stage="waiting"}', values: 1+1x80}
      - {series: 'tandem_desk_agents_on_duty{instance="a", desk="d"}', values: 0x80}
      - {series: 'tandem_desk_target_out_of_reach{instance="a", desk="d"}', values: 1x80}
      - {series: 'tandem_desk_recent_wait_seconds{instance="a", desk="d"}', values: 200x80}
      - {series: 'tandem_desk_target_wait_seconds{instance="a", desk="d"}', values: 60x80}
      - {series: 'tandem_desk_reached_agent_total{instance="a", desk="d"}', values: 50x80}
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertstate="firing"}[2h])
        eval_time: 74m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 75m
        exp_samples:
          - {labels: '{alertname="TandemTargetOutOfReach"}', value: 1}
          - {labels: '{alertname="TandemQueueUnattended"}', value: 1}

  - name: chat misses its goal, and email's long waits are held against no goal but its own
    interval: 1m
    input_series:
      - {series: 'tandem_goal_target_service_level_ratio{instance="a", desk="d", type="chat"}', values: 0.8x20}
      - {series: 'tandem_goal_recent_service_level_ratio{instance="a", desk="d", type="chat"}', values: 0.6x20}
      - {series: 'tandem_goal_recent_tasks{instance="a", desk="d", type="chat"}', values: 200x20}
      - {series: 'tandem_goal_target_service_level_ratio{instance="b", desk="d", type="chat"}', values: 0.8x20}
      - {series: 'tandem_goal_recent_service_level_ratio{instance="b", desk="d", type="chat"}', values: 0.6x20}
      - {series: 'tandem_goal_recent_tasks{instance="b", desk="d", type="chat"}', values: 200x20}
      - {series: 'tandem_goal_target_wait_seconds{instance="a", desk="d", type="email"}', values: 14400x20}
      - {series: 'tandem_goal_recent_wait_seconds{instance="a", desk="d", type="email"}', values: 12000x20}
      - {series: 'tandem_goal_recent_tasks{instance="a", desk="d", type="email"}', values: 50x20}
      - {series: 'tandem_goal_target_wait_seconds{instance="a", desk="d"}', values: 60x20}
      - {series: 'tandem_goal_recent_wait_seconds{instance="a", desk="d"}', values: 50x20}
      - {series: 'tandem_goal_recent_tasks{instance="a", desk="d"}', values: 50x20}
      - {series: 'tandem_desk_recent_wait_seconds{instance="a", desk="d"}', values: 2000x20}
      - {series: 'tandem_desk_target_wait_seconds{instance="a", desk="d"}', values: 60x20}
      - {series: 'tandem_desk_reached_agent_total{instance="a", desk="d"}', values: 0+5x20}
    alert_rule_test:
      - {alertname: TandemWaitOverTarget, eval_time: 20m, exp_alerts: []}
      - alertname: TandemGoalMissed
        eval_time: 20m
        exp_alerts:
          - exp_labels: {desk: d, type: chat, severity: warning}
            exp_annotations: {summary: d is missing the goal of chat.}

  - name: a goal needs a clear miss over ten tasks or a stuck queue, and an open desk
    interval: 1m
    input_series:
      - {series: 'tandem_goal_target_service_level_ratio{instance="a", desk="d", type="near"}', values: 0.8x20}
      - {series: 'tandem_goal_recent_service_level_ratio{instance="a", desk="d", type="near"}', values: 0.75x20}
      - {series: 'tandem_goal_recent_tasks{instance="a", desk="d", type="near"}', values: 200x20}
      - {series: 'tandem_goal_target_service_level_ratio{instance="a", desk="d", type="few"}', values: 0.8x20}
      - {series: 'tandem_goal_recent_service_level_ratio{instance="a", desk="d", type="few"}', values: 0x20}
      - {series: 'tandem_goal_recent_tasks{instance="a", desk="d", type="few"}', values: 3x20}
      - {series: 'tandem_goal_target_service_level_ratio{instance="a", desk="d", type="stuck"}', values: 0.8x20}
      - {series: 'tandem_goal_recent_service_level_ratio{instance="a", desk="d", type="stuck"}', values: 0x20}
      - {series: 'tandem_goal_recent_tasks{instance="a", desk="d", type="stuck"}', values: 3x20}
      - {series: 'tandem_goal_stuck{instance="a", desk="d", type="stuck"}', values: 1x20}
      - {series: 'tandem_goal_target_service_level_ratio{instance="a", desk="d", type="modest"}', values: 0.3x20}
      - {series: 'tandem_goal_recent_service_level_ratio{instance="a", desk="d", type="modest"}', values: 0.1x20}
      - {series: 'tandem_goal_recent_tasks{instance="a", desk="d", type="modest"}', values: 50x20}
      - {series: 'tandem_goal_target_wait_seconds{instance="a", desk="d"}', values: 60x20}
      - {series: 'tandem_goal_recent_wait_seconds{instance="a", desk="d"}', values: 100x20}
      - {series: 'tandem_goal_recent_tasks{instance="a", desk="d"}', values: 50x20}
      - {series: 'tandem_goal_target_service_level_ratio{instance="a", desk="closed", type="chat"}', values: 0.8x20}
      - {series: 'tandem_goal_recent_service_level_ratio{instance="a", desk="closed", type="chat"}', values: 0x20}
      - {series: 'tandem_goal_recent_tasks{instance="a", desk="closed", type="chat"}', values: 50x20}
      - {series: 'tandem_desk_target_wait_seconds{instance="a", desk="d"}', values: 60x20}
      - {series: 'tandem_desk_open{instance="a", desk="closed"}', values: 0x20}
    alert_rule_test:
      - alertname: TandemGoalMissed
        eval_time: 20m
        exp_alerts:
          - exp_labels: {desk: d, type: stuck, severity: warning}
            exp_annotations: {summary: d is missing the goal of stuck.}
          - exp_labels: {desk: d, type: modest, severity: warning}
            exp_annotations: {summary: d is missing the goal of modest.}
          - exp_labels: {desk: d, severity: warning}
            exp_annotations: {summary: d is missing the goal that its types share.}

  - name: a desk with one target wait fires one alert, even when everyone gives up
    interval: 1m
    input_series:
      - {series: 'tandem_goal_target_wait_seconds{instance="a", desk="d"}', values: 60x20}
      - {series: 'tandem_goal_recent_wait_seconds{instance="a", desk="d"}', values: 200x20}
      - {series: 'tandem_goal_recent_tasks{instance="a", desk="d"}', values: 50x20}
      - {series: 'tandem_ready{job="tandem", instance="a"}', values: 1x20}
      - {series: 'tandem_desk_recent_wait_seconds{instance="a", desk="d"}', values: 200x20}
      - {series: 'tandem_desk_target_wait_seconds{instance="a", desk="d"}', values: 60x20}
      - {series: 'tandem_desk_reached_agent_total{instance="a", desk="d"}', values: 50x20}
      - {series: 'tandem_desk_abandoned_total{instance="a", desk="d"}', values: 0+5x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TandemWaitOverTarget"}', value: 1}

  - name: tasks that are passed over are reported as that, and not as an unattended queue
    interval: 1m
    input_series:
      - {series: 'tandem_desk_passed_over_tasks{instance="a", desk="d"}', values: 3x60}
      - {series: 'tandem_desk_passed_over_tasks{instance="b", desk="d"}', values: 3x60}
      - {series: 'tandem_desk_passed_over_tasks{instance="a", desk="e"}', values: 0x60}
      - {series: 'tandem_desk_tasks{instance="a", desk="d", stage="waiting"}', values: 3x60}
      - {series: 'tandem_desk_agents_on_duty{instance="a", desk="d"}', values: 0x60}
    alert_rule_test:
      - {alertname: TandemQueueUnattended, eval_time: 60m, exp_alerts: []}
      - alertname: TandemTasksPassedOver
        eval_time: 60m
        exp_alerts:
          - exp_labels: {desk: d, severity: info}
            exp_annotations: {summary: "People at d keep passing over 3 of its tasks. 'tandem desk show' lists them: cancel them, or send their true status."}
