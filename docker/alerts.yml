# Prometheus alert rules to start from. They assume a scrape job named "vshake".
groups:
  - name: vshake
    rules:
      - alert: VshakeDown
        expr: up{job="vshake"} == 0
        for: 1m
        annotations:
          summary: vshake does not answer
      - alert: VshakeNotReady
        expr: vshake_ready == 0
        for: 1m
        annotations:
          summary: vshake could not publish a map now; /readyz says why
      - alert: VshakeSelfTestOverdue
        expr: vshake_self_test_age_seconds > 13 * 3600
        annotations:
          summary: The self-test has not passed for two of its intervals
      - alert: VshakeFeedStalled
        expr: vshake_feed_stalled == 1
        for: 5m
        annotations:
          summary: The feed {{ $labels.feed }} does not answer, or has lost much of its data; /api/v1/status says which
      - alert: VshakeFeedEmpty
        expr: vshake_feed_warning == 1
        for: 7d
        annotations:
          summary: The feed {{ $labels.feed }} answers, but has given nothing for a week
      - alert: VshakeAlarm
        expr: vshake_alarms > 0
        annotations:
          summary: An earthquake may have no map; /api/v1/status says why
      - alert: VshakeStationsLost
        expr: sum(vshake_live_stations{state="ok"}) < 0.7 * sum(vshake_live_stations)
        for: 15m
        annotations:
          summary: Many stations are silent, late or faulty; /api/v1/live lists them
      - alert: VshakeMapsDelayed
        expr: vshake_queue_depth > 0 and increase(vshake_versions_published_total[2m]) == 0
        for: 1m
        annotations:
          summary: A map is owed, and none is being published
      - alert: VshakeMapFailed
        expr: vshake_failed_maps > 0
        annotations:
          summary: An event's map could not be built; its map_problem says why
      - alert: VshakeWebhookStuck
        expr: vshake_webhook_backlog > 0
        for: 5m
        annotations:
          summary: The subscriber {{ $labels.subscriber }} is not taking its messages
      - alert: VshakeMirrorFailing
        expr: increase(vshake_mirror_failures_total[2m]) > 0
        for: 5m
        annotations:
          summary: New maps are not reaching the mirror
      - alert: VshakeDiskFilling
        expr: vshake_disk_free_bytes < 2e9
        for: 10m
        annotations:
          summary: Less than 2 GB is free in the data folder
