# Create the three secrets first; see docs/operate/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
images:
  - name: tandem
    # Add newName for the registry that you pushed the image to.
    newTag: 0.3.0
