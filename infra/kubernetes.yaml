# The application reads /data/current. One native sidecar (Kubernetes 1.29 or later) fills it before the application
# starts, from the store or else from what the volume has, and then keeps it fresh.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: ranker
spec:
  replicas: 3
  selector:
    matchLabels: { app: ranker }
  template:
    metadata:
      labels: { app: ranker }
    spec:
      # Bind it to a role that has the ReportingConsumer policy.
      serviceAccountName: ranker
      securityContext: { runAsNonRoot: true, runAsUser: 1000, fsGroup: 1000 }
      volumes:
        # No sizeLimit: passing it evicts the pod, and every replica would pass it at once. --max-size refuses instead.
        - { name: data, emptyDir: {} }
      initContainers:
        - name: snapset
          image: snapset:0.3.0 # Built from infra/Dockerfile, and pushed to your registry.
          restartPolicy: Always
          # A pod leaves its Service while any of its containers restarts, so snapset is restarted inside this one.
          command: [tini, -g, --, sh, -c, 'trap exit TERM INT; while :; do snapset "$@"; sleep 1; done', sh]
          # With a probation, a version that keeps killing this container's process, as in a --check, is given up for the
          # one before. snapset cannot see the application's container die: add a --probe that asks the application.
          args: [watch, $(DATASET), /data, --max-size, 3GiB, --probation, 5m]
          env:
            - { name: DATASET, value: "s3://your-bucket/ranker" }
            # The kubelet probes the pod's address, which may be IPv4 or IPv6. The brackets suit both.
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - { name: SNAPSET_LISTEN, value: "[$(POD_IP)]:9464" }
            - name: SNAPSET_REPORT
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
          ports:
            - { name: snapset, containerPort: 9464 }
          # The only probe. A readiness or liveness probe would turn snapset's trouble into the application's.
          # Alert when snapset_last_sync_timestamp_seconds has been old for a while.
          startupProbe:
            httpGet: { path: /readyz, port: snapset }
            periodSeconds: 1
            timeoutSeconds: 5
            failureThreshold: 3600
          volumeMounts:
            - { name: data, mountPath: /data }
          resources:
            # Disk for the current version, the next one, and one in its local grace period.
            requests: { cpu: 50m, memory: 256Mi, ephemeral-storage: 10Gi }
            # On cgroup v2, passing this limit kills the restart loop too, and the pod leaves its Service until it is back.
            limits: { memory: 1Gi }
      containers:
        - name: app
          image: your-application
          volumeMounts:
            # The whole volume: a subPath mount of "current" would stay on the first version for good.
            - { name: data, mountPath: /data, readOnly: true }
