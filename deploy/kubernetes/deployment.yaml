apiVersion: apps/v1
kind: Deployment
metadata:
  name: listdec
spec:
  # The autoscaler owns `replicas`.
  selector:
    matchLabels:
      app.kubernetes.io/name: listdec
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: listdec
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9090"
    spec:
      # Longer than the pause in preStop and the server's --grace-seconds together.
      terminationGracePeriodSeconds: 75
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: listdec
      containers:
        - name: listdec
          image: listdec
          args:
            - --listen=0.0.0.0:50051
            - --metrics-listen=0.0.0.0:9090
            - --log-format=json
            - --config=/etc/listdec/config.txtpb
            - --grace-seconds=60
          ports:
            - name: grpc
              containerPort: 50051
            - name: metrics
              containerPort: 9090
          # The server sizes its pool of workers from the CPU limit.
          resources:
            requests:
              cpu: "2"
              memory: 2Gi
            limits:
              cpu: "2"
              memory: 2Gi
          # The configured codes are built before the server listens.
          startupProbe:
            grpc:
              port: 50051
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            grpc:
              port: 50051
            periodSeconds: 5
            timeoutSeconds: 2
          livenessProbe:
            grpc:
              port: 50051
            periodSeconds: 20
            timeoutSeconds: 5
            failureThreshold: 4
          lifecycle:
            # Calls keep arriving until the pod's removal from the service reaches the clients.
            preStop:
              exec:
                command: [sleep, "5"]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: config
              mountPath: /etc/listdec
              readOnly: true
      volumes:
        - name: config
          configMap:
            name: listdec
