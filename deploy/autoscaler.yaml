apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: dvpp
  labels:
    app.kubernetes.io/name: dvpp
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: dvpp
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
