# For `promtool test rules`: the rule as it is shipped, over half an hour.
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series:
      - {series: 'jextant_guard_hits_total{sessionid="healthy"}', values: 0+650x30}
      - {series: 'jextant_guard_misses_total{sessionid="healthy"}', values: 0+350x30}
      - {series: 'jextant_guard_expected_hits_total{sessionid="healthy"}', values: 0+720x30}
      - {series: 'jextant_guard_hits_total{sessionid="idle"}', values: 10+0x30}
      - {series: 'jextant_guard_misses_total{sessionid="idle"}', values: 90+0x30}
      - {series: 'jextant_guard_expected_hits_total{sessionid="idle"}', values: 100+0x30}
      - {series: 'jextant_guard_hits_total{sessionid="drifted"}', values: 0+1000x10 10500+500x19}
      - {series: 'jextant_guard_misses_total{sessionid="drifted"}', values: 0+0x10 500+500x19}
      - {series: 'jextant_guard_expected_hits_total{sessionid="drifted"}', values: 0+1000x30}
    alert_rule_test:
      - {eval_time: 15m, alertname: JextantGuardsMiss, exp_alerts: []}
      - eval_time: 25m
        alertname: JextantGuardsMiss
        exp_alerts:
          - exp_labels: {sessionid: drifted, severity: warning}
            exp_annotations:
              summary: Only 50% of the class tests in drifted hit, which is 10 points or more below the plan.
              description: >-
                The program is still correct, but slower. jextant_class_misses_total names the classes,
                and `jextant monitor` says what to do about them.
