groups:
  - name: tandem-servers
    rules:
      - alert: TandemDown
        expr: absent(tandem_ready{job="tandem"} == 1)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No Tandem server is ready, so no task is being routed.

      - alert: TandemReplicaDown
        expr: up{job="tandem"} == 0 or tandem_ready == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is down, or cannot reach its store."

      - alert: TandemCallsFailing
        expr: >
          sum by (instance) (rate(tandem_calls_total{code=~"UNAVAILABLE|RESOURCE_EXHAUSTED|INTERNAL"}[5m]))
          / sum by (instance) (rate(tandem_calls_total[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} is failing {{ $value | humanizePercentage }} of its calls."

      - alert: TandemSlow
        expr: >
          histogram_quantile(0.99, sum by (instance, le)
          (rate(tandem_call_duration_seconds_bucket{method=~"Decide|Observe"}[5m]))) > 0.25
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} takes over 250 ms for more than 1% of its calls."

      - alert: TandemStoreFailing
        expr: increase(tandem_store_failures_total[5m]) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps failing to write to its store."

      - alert: TandemHeapNearlyFull
        expr: tandem_heap_budget_used_ratio > 0.85
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} will soon refuse new tasks for lack of memory."

      - alert: TandemReloadFailing
        # A certificate and its key are seldom replaced at the same instant, hence the wait.
        expr: tandem_reload_failing == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot load its {{ $labels.setting }}, so a change there has no effect. Its log says why."

      - alert: TandemDesksUnwatched
        expr: tandem_desks_omitted > 0 or (tandem_desks_readable == 0 and tandem_ready == 1)
        for: 30m
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.instance }} has desks with no metrics, which no alert covers."

  # Every replica reports the same figures for a durable desk, so these take one and never add them.
  - name: tandem-desks
    rules:
      - alert: TandemPolicyMissing
        expr: min by (desk) (tandem_desk_policy_up) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The policy of {{ $labels.desk }} cannot run, so its tasks go to people."

      - alert: TandemPolicyFaults
        expr: max by (desk) (increase(tandem_desk_policy_faults_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "The policy of {{ $labels.desk }} is throwing or answering illegally."

      - alert: TandemTextUnread
        expr: min by (desk) (tandem_desk_text_model_up) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The text model of {{ $labels.desk }} cannot run, so its tasks are routed without their text."

      - alert: TandemWaitOverTarget
        # The recent wait stands still on an idle desk, and is over all types, whatever their goals.
        expr: >
          max by (desk) (tandem_desk_recent_wait_seconds)
          > 1.5 * max by (desk) (tandem_desk_target_wait_seconds)
          and (max by (desk) (increase(tandem_desk_reached_agent_total[15m])) > 0
            or max by (desk) (increase(tandem_desk_abandoned_total[15m])) > 0)
          unless on (desk) tandem_goal_recent_tasks{type!=""}
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Tasks at {{ $labels.desk }} wait over one and a half times the target."

      - alert: TandemGoalMissed
        # For every other goal. A policy aims right at a goal, so a near miss or a few tasks mean little.
        expr: >
          (max by (desk, type) (tandem_goal_stuck) == 1
            or max by (desk, type) (tandem_goal_recent_tasks) >= 10
            and (max by (desk, type) (tandem_goal_recent_wait_seconds / tandem_goal_target_wait_seconds) > 1.5
              or max by (desk, type) ((1 - tandem_goal_recent_service_level_ratio)
                / (1 - tandem_goal_target_service_level_ratio)) > 1.5
              or max by (desk, type) (tandem_goal_recent_service_level_ratio / tandem_goal_target_service_level_ratio) < 0.5))
          unless on (desk) (tandem_desk_target_wait_seconds unless on (desk) tandem_goal_recent_tasks{type!=""})
          unless on (desk) tandem_desk_open == 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.desk }} is missing {{ with $labels.type }}the goal of {{ . }}{{ else }}the goal that its types share{{ end }}."

      - alert: TandemTasksPassedOver
        expr: max by (desk) (tandem_desk_passed_over_tasks) > 0
        for: 1h
        labels: {severity: info}
        annotations:
          summary: "People at {{ $labels.desk }} keep passing over {{ $value }} of its tasks. 'tandem desk show' lists them: cancel them, or send their true status."

      - alert: TandemTargetOutOfReach
        expr: >
          max by (desk) (tandem_desk_target_out_of_reach) == 1
          unless max by (desk) (tandem_desk_open) == 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.desk }} needs more staff or budget to meet its target."

      - alert: TandemQueueUnattended
        expr: >
          max by (desk) (tandem_desk_tasks{stage="waiting"}) > 0
          and max by (desk) (tandem_desk_agents_on_duty) == 0
          unless max by (desk) (tandem_desk_tasks{stage="waiting"}) == max by (desk) (tandem_desk_passed_over_tasks)
          unless max by (desk) (tandem_desk_open) == 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Tasks are waiting at {{ $labels.desk }}, and no agent is on duty."

      - alert: TandemDeskClockAhead
        expr: max by (desk) (tandem_desk_clock_ahead_seconds) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The clock of {{ $labels.desk }} is {{ $value | humanizeDuration }} ahead of a server's, so nothing times out."

      - alert: TandemBudgetNearlySpent
        expr: max by (desk) (tandem_desk_budget_spent / tandem_desk_budget_limit) > 0.9
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.desk }} has spent {{ $value | humanizePercentage }} of its budget."

      - alert: TandemBotDown
        expr: max by (desk, bot) (tandem_desk_bot_up) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The bot {{ $labels.bot }} of {{ $labels.desk }} keeps erring or has stopped answering, and is out of use."

      - alert: TandemBotTimeouts
        expr: >
          max by (desk) (increase(tandem_desk_timeouts_total{kind="bot"}[30m]))
          > 0.05 * max by (desk) (increase(tandem_desk_routed_total{route="bot"}[30m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over 5% of the tasks that {{ $labels.desk }} sends to a bot have an attempt that is never reported on."
