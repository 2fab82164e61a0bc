# For `promtool test rules`, beside a copy of docker/alerts.yml. The series are synthetic: a quiet server for 20 minutes,
# and then one on which everything has gone wrong.
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - { series: 'up{job="vshake"}', values: 1x20 0x20 }
      - { series: vshake_ready, values: 1x20 0x20 }
      - { series: vshake_self_test_age_seconds, values: 21600x20 50000x20 }
      - { series: 'vshake_feed_stalled{feed="niep"}', values: 0x10 1 0x8 1x20 }
      - { series: vshake_queue_depth, values: 0x5 1x9 0x4 1x20 }
      - { series: vshake_versions_published_total, values: 0x4 1+1x11 12x24 }
      - { series: vshake_failed_maps, values: 0x20 1x20 }
      - { series: 'vshake_webhook_backlog{subscriber="dispatch"}', values: 0x10 1 0x8 1x20 }
      - { series: vshake_mirror_failures_total, values: 0x10 1x9 2+2x20 }
      - { series: vshake_disk_free_bytes, values: 50000000000x20 1000000000x20 }
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertstate="firing"}[20m])
        eval_time: 20m
        exp_samples: []
      - expr: count(ALERTS{alertstate="firing"})
        eval_time: 40m
        exp_samples: [{ labels: "{}", value: 9 }]
