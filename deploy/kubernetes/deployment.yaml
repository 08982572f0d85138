apiVersion: apps/v1
kind: Deployment
metadata:
  name: tandem
  labels:
    app.kubernetes.io/name: tandem
spec:
  replicas: 2
  # Scale to 0 before an upgrade that migrates the store; see docs/operate/deployment.md.
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: tandem
  template:
    metadata:
      labels:
        app.kubernetes.io/name: tandem
    spec:
      # Must outlast --drain, and the few seconds that calls under way are then given.
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      # Otherwise the Service would add variables of its own that start with TANDEM_.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: tandem
      containers:
        - name: tandem
          image: tandem
          args:
            - serve
            - --host=0.0.0.0
            - --port=50051
            - --http-port=8080
            - --tls-cert=/etc/tandem/tls/tls.crt
            - --tls-key=/etc/tandem/tls/tls.key
            - --tokens=/etc/tandem/tokens/tokens.yaml
            - --drain=10s
          env:
            - name: TANDEM_STORE
              valueFrom:
                secretKeyRef: {name: tandem-store, key: url}
            - name: TANDEM_STORE_PASSWORD
              valueFrom:
                secretKeyRef: {name: tandem-store, key: password}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: https, containerPort: 8080}
          # A server that migrates the store reads all of it before it listens.
          startupProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 150
          # Liveness ignores the database: a restart would not bring it back.
          livenessProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: https, scheme: HTTPS}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 2
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          # Whole folders, since a subPath mount would never see a renewed secret.
          volumeMounts:
            - {name: tls, mountPath: /etc/tandem/tls, readOnly: true}
            - {name: tokens, mountPath: /etc/tandem/tokens, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tls
          secret: {secretName: tandem-tls}
        - name: tokens
          secret: {secretName: tandem-tokens}
        - name: tmp
          emptyDir: {}
