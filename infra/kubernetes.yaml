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
      terminationGracePeriodSeconds: 25
      volumes:
        # No sizeLimit: passing it evicts the pod, and every replica would pass it at once. --max-size refuses instead.
        - { name: data, emptyDir: {} }
      initContainers:
        - name: snapset
          image: snapset:0.3.0 # Built from infra/Dockerfile, and pushed to your registry.
          restartPolicy: Always
          # A pod leaves its Service while any of its containers restarts, so snapset is restarted inside this one.
          command: [tini, -g, --, sh, -c, 'trap exit TERM INT; while :; do snapset "$@"; sleep 1; done', sh]
          args:
            [watch, $(DATASET), /data, --max-size, 3GiB, --probation, 5m, --probe-grace, 30s, --report-interval, 15s]
          env:
            - { name: DATASET, value: "s3://your-bucket/ranker" }
            # snapset cannot see the application's container die, so it asks the application.
            - { name: SNAPSET_PROBE, value: "curl -fsS --max-time 5 http://127.0.0.1:8080/healthz" }
            # The kubelet probes the pod's address, which may be IPv4 or IPv6. Brackets work for IPv4 too.
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - { name: SNAPSET_LISTEN, value: "[$(POD_IP)]:9464" }
            - name: SNAPSET_REPORT
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
          ports:
            - { name: snapset, containerPort: 9464 }
          # A readiness or liveness probe here would turn snapset's trouble into the application's.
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
            limits: { memory: 1Gi }
      containers:
        - name: app
          image: your-application
          volumeMounts:
            # The whole volume: a subPath mount of "current" would stay on the first version for good.
            - { name: data, mountPath: /data, readOnly: true }
