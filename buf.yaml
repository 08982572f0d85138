version: v2
modules:
  - path: proto/src/main/proto
lint:
  use:
    - STANDARD
breaking:
  use:
    - WIRE_JSON
