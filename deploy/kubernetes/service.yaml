apiVersion: v1
kind: Service
metadata:
  name: tandem
  labels:
    app.kubernetes.io/name: tandem
spec:
  selector:
    app.kubernetes.io/name: tandem
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
    - {name: https, port: 8080, targetPort: https}
