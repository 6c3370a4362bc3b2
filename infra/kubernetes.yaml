# The application reads /data/current. `pull` fills it before the application starts; `watch` keeps it fresh.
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
        - name: data
          # Room for the current version, the next one, and any that are still in their local grace period.
          emptyDir: { sizeLimit: 10Gi }
      initContainers:
        - name: snapset-pull
          image: snapset:0.2.0 # Built from infra/Dockerfile, and pushed to your registry.
          args: [pull, $(DATASET), /data]
          env:
            - &dataset { name: DATASET, value: "s3://your-bucket/ranker" }
          volumeMounts:
            - &writable { name: data, mountPath: /data }
          resources: &resources
            requests: { cpu: 50m, memory: 128Mi }
            limits: { memory: 512Mi }
      containers:
        - name: app
          image: your-application
          volumeMounts:
            # The whole volume: a subPath mount of "current" would stay on the first version for good.
            - { name: data, mountPath: /data, readOnly: true }
        - name: snapset-watch
          image: snapset:0.2.0
          args: [watch, $(DATASET), /data]
          env:
            - *dataset
            # The kubelet probes the pod's address, not loopback.
            - { name: SNAPSET_LISTEN, value: "0.0.0.0:9464" }
            - name: SNAPSET_REPORT
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
          ports:
            - { name: snapset, containerPort: 9464 }
          readinessProbe:
            httpGet: { path: /readyz, port: snapset }
          # No --max-staleness here: with it, an outage of the store would restart every pod's sidecar.
          # Alert on snapset_last_sync_timestamp_seconds instead.
          livenessProbe:
            httpGet: { path: /healthz, port: snapset }
            timeoutSeconds: 5
          volumeMounts: [*writable]
          resources: *resources
