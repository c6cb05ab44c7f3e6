groups:
  - name: jextant
    rules:
      # Keep the window several times as long as the agent's `interval`, 60s by default.
      - record: sessionid:jextant_guard_hit_ratio:rate10m
        expr: |
          rate(jextant_guard_hits_total[10m])
            / (rate(jextant_guard_hits_total[10m]) + rate(jextant_guard_misses_total[10m]) > 0)

      # Rare classes get no test, so the plan itself expects some misses.
      - record: sessionid:jextant_guard_expected_hit_ratio:rate10m
        expr: |
          rate(jextant_guard_expected_hits_total[10m])
            / (rate(jextant_guard_hits_total[10m]) + rate(jextant_guard_misses_total[10m]) > 0)

      - alert: JextantGuardsMiss
        expr: |
          sessionid:jextant_guard_hit_ratio:rate10m
            <= sessionid:jextant_guard_expected_hit_ratio:rate10m - 0.1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: >-
            Only {{ $value | humanizePercentage }} of the class tests in {{ $labels.sessionid }} hit,
            which is 10 points or more below the plan.
          description: >-
            The program is still correct, but slower. jextant_class_misses_total names the classes,
            and `jextant monitor` says what to do about them.
