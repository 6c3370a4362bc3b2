# One snapset on each node keeps the datasets in /var/lib/snapset. A pod mounts /var/lib/snapset/<name> from the node,
# read-only, and reads `current` in it. It may start before the first download has ended, so it should wait for that link.
apiVersion: v1
kind: ConfigMap
metadata:
  name: snapset
data:
  # After a change, run `kubectl rollout restart daemonset/snapset`. The files stay on the node meanwhile.
  snapset.yaml: |
    root: /var/lib/snapset
    # The brackets suit both an IPv4 and an IPv6 address.
    listen: "[${POD_IP}]:9464"
    defaults:
      report: ${NODE_NAME}
    datasets:
      geoip: { url: s3://your-bucket/geoip }
      ranker: { url: s3://your-bucket/ranker, max-size: 3GiB }
---
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: snapset
spec:
  selector:
    matchLabels: { app: snapset }
  template:
    metadata:
      labels: { app: snapset }
    spec:
      # Bind it to a role that has the ReportingConsumer policy of each dataset.
      serviceAccountName: snapset
      volumes:
        - { name: config, configMap: { name: snapset } }
        - { name: data, hostPath: { path: /var/lib/snapset, type: DirectoryOrCreate } }
      # The kubelet makes the node's folder for root, and the image runs as user 1000.
      initContainers:
        - name: own-the-folder
          image: snapset:0.3.0
          command: [chown, "1000", /var/lib/snapset]
          securityContext: { runAsUser: 0 }
          volumeMounts:
            - { name: data, mountPath: /var/lib/snapset }
      containers:
        - name: snapset
          image: snapset:0.3.0 # Built from infra/Dockerfile, and pushed to your registry.
          args: [watch, --config, /etc/snapset/snapset.yaml]
          securityContext: { runAsNonRoot: true, allowPrivilegeEscalation: false }
          env:
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: NODE_NAME
              valueFrom: { fieldRef: { fieldPath: spec.nodeName } }
          ports:
            - { name: snapset, containerPort: 9464 }
          # A rolling update goes on to the next node only once this one has every dataset.
          readinessProbe:
            httpGet: { path: /readyz, port: snapset }
          volumeMounts:
            - { name: config, mountPath: /etc/snapset, readOnly: true }
            - { name: data, mountPath: /var/lib/snapset }
          resources:
            requests: { cpu: 50m, memory: 256Mi }
            limits: { memory: 1Gi }
