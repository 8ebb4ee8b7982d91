apiVersion: v1
kind: Service
metadata:
  name: listdec
spec:
  # Headless, so that a client sees every pod. A cluster address would tie all the calls of a
  # connection to one pod.
  clusterIP: None
  selector:
    app.kubernetes.io/name: listdec
  ports:
    - name: grpc
      port: 50051
      targetPort: grpc
      appProtocol: kubernetes.io/h2c
