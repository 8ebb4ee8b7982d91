apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: listdec
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: listdec
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          # A full server refuses calls, so add pods well before that.
          averageUtilization: 60
