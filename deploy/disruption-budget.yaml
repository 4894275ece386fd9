apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: dvpp
  labels:
    app.kubernetes.io/name: dvpp
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: dvpp
