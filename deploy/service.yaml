apiVersion: v1
kind: Service
metadata:
  name: dvpp
  labels:
    app.kubernetes.io/name: dvpp
spec:
  selector:
    app.kubernetes.io/name: dvpp
  ports:
    - name: http
      port: 80
      targetPort: http
