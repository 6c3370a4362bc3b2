# Prometheus alert rules for snapset. Add this file to `rule_files`, and fit the times to your datasets.
groups:
  # These need the /metrics of `snapset ui`.
  - name: snapset-datasets
    rules:
      - alert: SnapsetJobOverdue
        expr: snapset_dataset_overdue == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: No publish to {{ $labels.url }} has run in time.
          description: Look at the job that publishes it, and for a mirror at `snapset mirror` too. Workers keep the version that they have.
      - alert: SnapsetRolloutFailed
        expr: snapset_dataset_rollout_failed == 1
        labels:
          severity: warning
        annotations:
          summary: The rollout to {{ $labels.channel }} of {{ $labels.url }} failed, and was rolled back.
          description: "`snapset status` says why. This alert ends with the channel's next release."
      - alert: SnapsetRolloutStalled
        expr: snapset_dataset_rollout_stalled == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The rollout to {{ $labels.channel }} of {{ $labels.url }} has stalled.
          description: Run the same `snapset rollout` again to resume it, or `snapset rollback {{ $labels.url }} --channel {{ $labels.channel }}` to end it.
      - alert: SnapsetWorkersNotCurrent
        expr: sum without (state) (snapset_dataset_workers{state=~"behind|failing"}) > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.url }} has had workers that are behind or failing for 30 minutes."
          description: "`snapset status` names them, and shows their errors."
      - alert: SnapsetWorkersSilent
        # A few stale reports are normal where pods come and go, so this waits until no worker is left.
        expr: >-
          sum without (state) (snapset_dataset_workers{state="stale"}) > 0
          and sum without (state) (snapset_dataset_workers{state=~"current|behind|failing"}) == 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: All the workers of {{ $labels.url }} have stopped reporting.
          description: They are dead, are cut off from the store, or may not write their reports.
      - alert: SnapsetDatasetUnreadable
        expr: snapset_dataset_readable == 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.url }} cannot be read, so its other alerts cannot fire."
          description: "`snapset status` says why."
      - alert: SnapsetNoDatasetsSeen
        expr: snapset_datasets == 0 or absent(snapset_datasets)
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Prometheus sees no snapset dataset, so no alert about one can fire.
          description: Check that `snapset ui` runs, has the right URL, and can reach the store.

  # This needs the /metrics of each worker.
  - name: snapset-workers
    rules:
      - alert: SnapsetWorkerStuck
        # A worker that has just started reports the time as 0, so `for` has to allow for its first download.
        expr: time() - snapset_last_sync_timestamp_seconds > 15 * 60
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} is behind its channel, or out of touch with the store."
          description: The worker's /healthz shows its last error.
