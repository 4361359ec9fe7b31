- id: yangls-check
  name: yangls check
  description: Check YANG modules
  entry: yangls check --force-exclude
  language: rust
  files: \.(yang|yin)$
  # One process reads each imported module once, and uses every core itself.
  require_serial: true

- id: yangls-fmt
  name: yangls fmt
  description: Format YANG modules
  entry: yangls fmt --force-exclude
  language: rust
  files: \.yang$
  require_serial: true
