apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: listdec
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: listdec
