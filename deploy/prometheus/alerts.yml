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

      - alert: TandemDeskOverShare
        expr: sum by (desk, resource) (increase(tandem_desk_share_refusals_total[5m])) > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.desk }} is being refused calls, because it has its whole share of a server's {{ $labels.resource }}."

      - alert: TandemReloadFailing
        # A certificate and its key are seldom replaced at the same instant, hence the wait.
        expr: tandem_reload_failing == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot load its {{ $labels.setting }}, so a change there has no effect. Its log says why."

      - alert: TandemDesksUnwatched
        expr: tandem_desks_unjudged > 0 or (tandem_desks_readable == 0 and tandem_ready == 1)
        for: 30m
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.instance }} cannot read some desks in time, so no alert covers them."

  # The server judges each desk, so these fire for just what its status page warns of. Several replicas
  # may report a durable desk's troubles, and "max" makes one alert of them.
  - name: tandem-desks
    rules:
      - alert: TandemDeskClockAhead
        expr: max by (desk, subject) (tandem_desk_trouble{kind="clock_ahead"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The clock of {{ $labels.desk }} is ahead of a server's, so nothing times out."

      - alert: TandemPolicyMissing
        expr: max by (desk, subject) (tandem_desk_trouble{kind="policy_down"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The policy {{ $labels.subject }} of {{ $labels.desk }} cannot run, so its tasks go to people."

      - alert: TandemQueueUnattended
        expr: max by (desk, subject) (tandem_desk_trouble{kind="queue_unattended"})
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Tasks of {{ $labels.subject }} are waiting at {{ $labels.desk }}, and nobody on duty can serve them."

      - alert: TandemQueueStuck
        expr: max by (desk, subject) (tandem_desk_trouble{kind="queue_stuck"})
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The queue of {{ $labels.subject }} at {{ $labels.desk }} is stuck: tasks wait, and none is taken."

      - alert: TandemBotDown
        expr: max by (desk, bot) (label_replace(tandem_desk_trouble{kind="bot_down"}, "bot", "$1", "subject", "(.*)"))
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The bot {{ $labels.bot }} of {{ $labels.desk }} keeps erring or has stopped answering, and is out of use."

      - alert: TandemWaitOverTarget
        expr: max by (desk) (tandem_desk_trouble{kind="goal_missed", subject=""} and on (desk) tandem_desk_target_wait_seconds)
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Tasks at {{ $labels.desk }} wait well over the desk's target."

      - alert: TandemGoalMissed
        # For every other goal.
        expr: >
          max by (desk, subject) (tandem_desk_trouble{kind="goal_missed"}
          unless (tandem_desk_trouble{subject=""} and on (desk) tandem_desk_target_wait_seconds))
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.desk }} is missing {{ with $labels.subject }}the goal of {{ . }}{{ else }}its goal{{ end }}."

      - alert: TandemTargetOutOfReach
        expr: max by (desk, subject) (tandem_desk_trouble{kind="out_of_reach"})
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.desk }} needs more staff or budget to meet its target."

      - alert: TandemBudgetNearlySpent
        expr: max by (desk, subject) (tandem_desk_trouble{kind=~"budget_low|budget_spent"})
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.desk }} has used up all or nearly all of its budget."

      - alert: TandemPolicyFaults
        expr: max by (desk, subject) (tandem_desk_trouble{kind="policy_faults"})
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The policy of {{ $labels.desk }} is throwing or answering illegally."

      - alert: TandemBotTimeouts
        expr: max by (desk, subject) (tandem_desk_trouble{kind="bots_failing"})
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Over 5% of the tasks that {{ $labels.desk }} sends to a bot end in an error or are never reported on."

      - alert: TandemTextUnread
        expr: max by (desk, subject) (tandem_desk_trouble{kind="text_unread"})
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The text model of {{ $labels.desk }} cannot run, so its tasks are routed without their text."

      - alert: TandemShadowMissing
        expr: max by (desk, subject) (tandem_desk_trouble{kind="shadow_down"})
        for: 2m
        labels: {severity: info}
        annotations:
          summary: "The shadow policy {{ $labels.subject }} of {{ $labels.desk }} cannot run."

      - alert: TandemTasksPassedOver
        expr: max by (desk, subject) (tandem_desk_trouble{kind="passed_over"})
        for: 2m
        labels: {severity: info}
        annotations:
          summary: "People at {{ $labels.desk }} keep passing over tasks of {{ $labels.subject }}. 'tandem desk show' lists them: cancel them, or send their true status."
