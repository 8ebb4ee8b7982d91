# kubectl apply -k deploy
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - kubernetes/autoscaler.yaml
  - kubernetes/deployment.yaml
  - kubernetes/disruption-budget.yaml
  - kubernetes/service.yaml
# The map's name holds a hash of the file, so a change to it rolls the pods.
configMapGenerator:
  - name: listdec
    files: [config.txtpb]
# Set newName and newTag to where you pushed the image.
images:
  - name: listdec
    newName: listdec
    newTag: 0.1.0
