apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: tandem
  labels:
    app.kubernetes.io/name: tandem
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: tandem
